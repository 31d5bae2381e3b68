using Testcontainers.PostgreSql;

namespace Drmv.Tests;

/// <summary>PostgreSQL through Testcontainers.</summary>
internal sealed class PostgresContainer : PostgresServer
{
    private readonly PostgreSqlContainer container;

    public PostgresContainer() => container = new PostgreSqlBuilder("postgres:15")
        .WithUsername(User)
        .WithPassword(Password)
        .WithPortBinding(Port, PostgreSqlBuilder.PostgreSqlPort)
        .WithCommand("-c", "max_connections=200")
        .WithCreateParameterModifier(parameters =>
        {
            foreach (var binding in parameters.HostConfig!.PortBindings!.Values.SelectMany(bindings => bindings))
            {
                binding.HostIP = "127.0.0.1";
            }
        })
        .Build();

    public override Task StartAsync() => container.StartAsync();

    public override Task StopAsync() => container.StopAsync();

    protected override ValueTask RemoveAsync() => container.DisposeAsync();
}
