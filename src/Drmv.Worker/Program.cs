using Drmv.Worker;
using Drmv.Worker.Commands;
using Drmv.Worker.Output;

using var signals = new Signals(OperatingSystem.IsWindows());
using var console = Utf8Console.OfProcess();
JitWarmUp.Start(args);

// Buffered, because an export can run to a million lines. Neither is disposed: that would write again to a full disk, and abort with no exit code.
var output = new StreamWriter(new OutputStream(Console.OpenStandardOutput(), "The output"), Utf8Console.Encoding, bufferSize: 1 << 16) { NewLine = "\n" };
var error = new StreamWriter(new OutputStream(Console.OpenStandardError(), "The log"), Utf8Console.Encoding) { AutoFlush = true, NewLine = "\n" };
ProcessEnvironment process;
try
{
    process = ProcessEnvironment.OfProcess(output, TextWriter.Synchronized(error));
}
catch (Exception lost) when (lost is IOException or UnauthorizedAccessException)
{
    error.WriteLine("error: The current folder has been deleted, or cannot be read. Change to another one.");
    return (int)ExitCode.BadUsage;
}

return await Cli.RunAsync(args, process, signals.Token);
