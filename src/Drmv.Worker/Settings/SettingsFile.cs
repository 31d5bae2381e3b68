using System.Text.Json;
using System.Text.Json.Nodes;

namespace Drmv.Worker.Settings;

/// <summary>Reads the settings file.</summary>
internal static class SettingsFile
{
    private const int MaxBytes = 64 << 20;

    /// <param name="isNamed">False for a file that was only found in the caller's folder, which may be missing or another application's.</param>
    public static SettingsSource Read(string path, bool isNamed, List<string> problems)
    {
        var empty = new SettingsSource(path, Path.GetDirectoryName(path)!, null);
        if ((!isNamed && !File.Exists(path)) || ReadText(path, problems) is not { } text)
        {
            return empty;
        }

        if (Parse(path, text, out var problem) is not { } sections)
        {
            problems.AddRange(isNamed || !StrayKeys.HasOnlyOthers(text) ? [problem] : []);
            return empty;
        }

        JsonNode? Section(string name) => sections.LastOrDefault(entry => Is(entry.Key, name)).Value;

        var drmvCount = sections.Count(entry => Is(entry.Key, "Drmv"));
        var isOurs = drmvCount > 0 || Section("$schema")?.ToString().EndsWith(SettingsSchema.FileName, StringComparison.OrdinalIgnoreCase) == true;
        var outside = sections.Where(entry => !Is(entry.Key, "Drmv") && !Is(entry.Key, "Logging") && !Is(entry.Key, "$schema"))
            .ToLookup(entry => (drmvCount == 0 && (isNamed || isOurs)) || StrayKeys.IsOurs(entry.Key, entry.Value), entry => entry.Key);
        var (strays, others) = (outside[true], outside[false].ToList());
        problems.AddRange(strays.Select(key => $"{path}: \"{key}\" is not a section. Settings go inside \"Drmv\": {{ … }}."));
        problems.AddRange(drmvCount > 1 ? [$"{path}: \"Drmv\" is there twice. Put all the settings in one."] : []);
        return !isOurs && others.Count > 0 ? empty : empty with
        {
            Values = Section("Drmv"),
            Logging = Section("Logging"),
            Warnings = others.Count > 0 ? [$"{path}: only \"Drmv\" and \"Logging\" are read, and not {ListText.Of(others)}."] : [],
        };
    }

    private static bool Is(string key, string name) => key.Equals(name, StringComparison.OrdinalIgnoreCase);

    private static JsonObject? Parse(string path, string text, out string problem)
    {
        try
        {
            var flaw = text.AsSpan().ContainsAny('\uFFFD', '\0') ? "is not in a Unicode encoding that can be recognised. Save it as UTF-8."
                : string.IsNullOrWhiteSpace(text) ? "is empty. Delete it, and `drmv init` will write one to start from."
                : null;
            problem = $"{path} {flaw ?? "must hold one JSON object, as { \"Drmv\": { … } }."}";
            return flaw is null ? SettingsSource.ParseJson(text) as JsonObject : null;
        }
        catch (JsonException error)
        {
            var line = error.LineNumber is { } index ? text.Split('\n').ElementAtOrDefault((int)index) ?? "" : "";
            var fix = FixFor(line, error.Message);
            problem = $"{path}{(error.LineNumber is null ? "" : $", line {error.LineNumber + 1}")}: not valid JSON. {error.Message.Split(" LineNumber:")[0]} {fix}";
            return null;
        }
    }

    /// <summary>The parser names the place where it gave up, which for a missing comma or bracket is past the mistake.</summary>
    private static string FixFor(string line, string cause) =>
        line.Contains('\\', StringComparison.Ordinal) ? TextFormat.BackslashAdvice
        : line.AsSpan().ContainsAny("“”") ? "Use straight quotes, not curly ones."
        : line.TrimStart().StartsWith("```", StringComparison.Ordinal) ? "Remove the lines of backticks that were copied with the settings."
        : cause.StartsWith("'#'", StringComparison.Ordinal) ? "Start a comment with //."
        : cause.Contains("after a value", StringComparison.Ordinal) ? "A comma may be missing there, or at the end of the line before."
        : cause.Contains("depth to be zero", StringComparison.Ordinal) ? "Add the missing } or ]."
        : "Put names and text in \"double quotes\", and write other values as 0.5, true or false.";

    private static string? ReadText(string path, List<string> problems)
    {
        try
        {
            if (Directory.Exists(path))
            {
                problems.Add($"{path} is a folder. Name the settings file in it, as in --config {Path.Combine(path, SettingsLoader.FileName)}.");
                return null;
            }

            if (new FileInfo(path).Length > MaxBytes)
            {
                problems.Add($"{path} is over {MaxBytes >> 20} MB, too large to be a settings file.");
                return null;
            }

            // Windows refuses a reader that would lock out an editor which has the file open.
            using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
            return reader.ReadToEnd();
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            problems.Add($"There is no settings file at {path}. Check --config, or write one with `drmv init`.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            problems.Add($"{path} cannot be read: {error.Message} Check its permissions, and close any program that has it open.");
        }

        return null;
    }
}
