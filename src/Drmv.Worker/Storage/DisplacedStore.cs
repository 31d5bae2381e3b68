namespace Drmv.Worker.Storage;

/// <summary>The default path of the systemd unit or the image, where the settings file names another store.</summary>
internal sealed class DisplacedStore(string path, Func<IJournal> open)
{
    /// <summary>Keeps a portfolio from starting afresh while its account is at the default path.</summary>
    /// <param name="store">Names the store in use, without secrets.</param>
    public async Task RequireNoAccountAsync(string portfolio, string store, bool isStoreEmpty, CancellationToken cancellationToken)
    {
        if (!File.Exists(path))
        {
            return;
        }

        await using var journal = open();
        var held = await journal.ListPortfoliosAsync(cancellationToken);
        if (isStoreEmpty ? held.Count > 0 : held.Contains(portfolio, StringComparer.OrdinalIgnoreCase))
        {
            throw new DrmvException(
                ExitCode.BadUsage,
                $"Store in the settings file is {store}, which has no account for portfolio {portfolio}, while the default store {path} "
                + $"holds {ListText.Of(held)}. No new account was opened. To go on with what it holds, remove Store from the file. "
                + $"To start afresh, move {path} away.");
        }
    }
}
