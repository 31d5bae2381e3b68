namespace Drmv.Engine;

/// <summary>When a week's orders fill.</summary>
public enum FillTime
{
    /// <summary>At the close that they were decided on.</summary>
    Close,

    /// <summary>At the next session's open.</summary>
    NextOpen,
}
