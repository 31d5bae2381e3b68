FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY global.json Directory.Build.props Directory.Packages.props .editorconfig ./
COPY src/ src/
RUN dotnet publish src/Drmv.Worker --configuration Release --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
RUN apt-get update \
    && DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends curl \
    && rm -rf /var/lib/apt/lists/* \
    && install --directory --owner "$APP_UID" /data
COPY --from=build /app /app

# The page stays on the container's own loopback until Drmv__Web__Url and Drmv__Web__Token open it.
ENV PATH=/app:$PATH
ENV DRMV_DEFAULT_STORE=/data/drmv.db
ENV DRMV_DEFAULT_CACHE=/data/cache
USER $APP_UID
WORKDIR /data
VOLUME /data
EXPOSE 5080
HEALTHCHECK --interval=1m --start-period=1m CMD curl --fail --silent http://127.0.0.1:5080/healthz
ENTRYPOINT ["drmv"]
