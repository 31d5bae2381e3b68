namespace Drmv.Worker.Storage.Format;

/// <summary>A stored row is not in the format.</summary>
internal sealed class StoredFormatException(string message) : Exception(message);
