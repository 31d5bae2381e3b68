using System.Text.Json.Nodes;
using Drmv.Worker.Output;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Commands;

internal sealed class InitCommand() : DrmvCommand("init", "Writes a commented appsettings.json, and its schema for editors. Never overwrites.")
{
    public override Task<ExitCode> RunAsync(Invocation invocation, CancellationToken cancellationToken)
    {
        var path = invocation.FullPath(invocation.SettingsRequest.File ?? SettingsLoader.FileName);
        if (!TryCreate(path, SettingsTemplate.Text()))
        {
            throw new DrmvException(ExitCode.BadUsage, $"{path} exists already, and was left as it is. Move it away, or name another file with --config.");
        }

        TryCreate(Path.Combine(Path.GetDirectoryName(path)!, SettingsSchema.FileName), SettingsSchema.Document().ToText() + "\n");
        invocation.Print(
            () => new JsonObject { ["path"] = path },
            terminal => terminal.Line($"Wrote {path}. Set Tickers, Feed and Strategy:Preset in it, then try `drmv check`.\n{SettingsTemplate.PresetAdvice}"));
        return Task.FromResult(ExitCode.Done);
    }

    private static bool TryCreate(string path, string text)
    {
        if (Path.Exists(path))
        {
            return false;
        }

        UserFile.Write(path, text, FileMode.CreateNew);
        return true;
    }
}
