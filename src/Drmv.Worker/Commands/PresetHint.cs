using Drmv.Strategy;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Commands;

/// <summary>The line for a person who has chosen no preset, since the default is not the recommended one.</summary>
internal static class PresetHint
{
    public const string Text = "note: No preset was chosen, so this uses paper. The recommended one is balanced: add --preset balanced, or set Strategy:Preset.";

    /// <summary>Only commands that choose weights get it, and only for models that a preset is made for.</summary>
    public static bool IsDue(string command, DrmvSettings settings) =>
        (command is "allocate" or "backtest" or "sweep" or "rebalance" || (command == "run" && settings.LogFormat == LogFormat.Text))
        && settings.Portfolios.Any(portfolio => !portfolio.PresetWasChosen && portfolio.Rules.Strategy.ActiveModel == PortfolioModels.Of(Model.Drmv));
}
