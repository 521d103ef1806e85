using Sidelobe.Cli;
using Sidelobe.Cli.Shell;

var terminal = Terminal.OfConsole();
AppDomain.CurrentDomain.UnhandledException += (_, crash) =>
    Environment.Exit((int)CommandLine.Report((Exception)crash.ExceptionObject, terminal));

using var interruption = new Interruption();
var code = await CommandLine.RunAsync(args, terminal, interruption.Token);

// Returning would wait for any thread that is still computing for an interrupted command.
Environment.Exit((int)code);
