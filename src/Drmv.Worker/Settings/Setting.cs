using System.Text.Json.Nodes;
using Drmv.Worker.Plugins;

namespace Drmv.Worker.Settings;

/// <summary>The shape of one setting. The catalogue of these drives checking, defaults, the JSON schema and <c>drmv init</c>.</summary>
internal abstract record Setting(string Name, string Summary);

/// <summary>Fixed keys.</summary>
internal sealed record Section(string Name, string Summary, params Setting[] Children) : Setting(Name, Summary);

/// <summary>Keys that the user names. A later source adds to them.</summary>
internal sealed record Map(string Name, string Summary, Setting Entry) : Setting(Name, Summary);

/// <summary>A later source replaces it whole.</summary>
internal sealed record ListOf(string Name, string Summary, Setting Item) : Setting(Name, Summary);

/// <param name="Default">Null makes the setting optional, and lets a later source unset it.</param>
internal abstract record Scalar(string Name, string Summary, JsonValue? Default) : Setting(Name, Summary)
{
    /// <summary>Completes "It must be …".</summary>
    public abstract string Expected { get; }

    /// <summary>Kept out of messages, reports and the store.</summary>
    public bool IsSecret { get; init; }

    /// <summary>Null where the text is not valid.</summary>
    /// <param name="folder">What a relative path starts from.</param>
    public abstract JsonValue? Parse(string text, string folder);
}

internal sealed record Number(string Name, string Summary, double? Usual, double Min, double Max)
    : Scalar(Name, Summary, JsonValue.Create(Usual))
{
    public bool IsWhole { get; init; }

    public bool ExcludesMin { get; init; }

    public override string Expected =>
        $"{(IsWhole ? "a whole number" : "a number")} {(ExcludesMin ? $"above {Min:#,0.##} and up" : $"from {Min:#,0.##}")} to {Max:#,0.##}";

    public override JsonValue? Parse(string text, string folder) =>
        double.TryParse(text, System.Globalization.NumberStyles.Float, null, out var value)
        && (ExcludesMin ? value > Min : value >= Min) && value <= Max && (!IsWhole || double.IsInteger(value))
            ? JsonValue.Create(value)
            : null;
}

internal sealed record Choice(string Name, string Summary, string? Usual, params string[] Options) : Scalar(Name, Summary, JsonValue.Create(Usual))
{
    /// <summary>The options that plug-ins add. Null where they can add none.</summary>
    public Func<PluginSet, IEnumerable<string>>? FromPlugins { get; init; }

    public override string Expected => $"one of {string.Join(", ", Options)}{(FromPlugins is null ? "" : ", or a name that one of the Plugins adds")}";

    public Choice With(PluginSet plugins) => FromPlugins is null ? this : this with { Options = [.. Options, .. FromPlugins(plugins)] };

    public override JsonValue? Parse(string text, string folder) =>
        JsonValue.Create(Array.Find(Options, option => option.Equals(text, StringComparison.OrdinalIgnoreCase)));
}

internal sealed record Switch(string Name, string Summary) : Scalar(Name, Summary, JsonValue.Create(false))
{
    public override string Expected => "true or false";

    public override JsonValue? Parse(string text, string folder) => bool.TryParse(text, out var value) ? JsonValue.Create(value) : null;
}

internal sealed record Text(string Name, string Summary, string? Usual, TextFormat Format) : Scalar(Name, Summary, JsonValue.Create(Usual))
{
    /// <summary>An entry in a list of plain text.</summary>
    public static Text Item { get; } = new("", "", null, TextFormat.Plain);

    public override string Expected => Format.Expected;

    public override JsonValue? Parse(string text, string folder) => JsonValue.Create(Format.Normalise(text, folder));
}
