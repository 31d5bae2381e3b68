using System.Text;
using Drmv.Worker;
using Drmv.Worker.Commands;

using var signals = new Signals();

// UTF-8 whatever the locale is, and buffered, because an export can run to a million lines.
var encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
if (OperatingSystem.IsWindows())
{
    Console.OutputEncoding = encoding;
}

// Neither is disposed: that would write again to a full disk, and abort with no exit code.
var output = new StreamWriter(Console.OpenStandardOutput(), encoding, bufferSize: 1 << 16) { NewLine = "\n" };
var error = new StreamWriter(Console.OpenStandardError(), encoding) { AutoFlush = true };
return await Cli.RunAsync(args, ProcessEnvironment.OfProcess(output, TextWriter.Synchronized(error)), signals.Token);
