using Sidelobe.Cli;
using Sidelobe.Cli.Shell;

var profile = StartupProfile.Start(args);
var terminal = Terminal.OfConsole();
AppDomain.CurrentDomain.UnhandledException += (_, crash) =>
    Exit(CommandLine.Report((Exception)crash.ExceptionObject, terminal));

using var interruption = new Interruption();
Exit(await CommandLine.RunAsync(args, terminal, interruption.Token));

// Returning would wait for any thread that is still computing for an interrupted command.
void Exit(ExitCode code)
{
    profile?.Finish(code);
    Environment.Exit((int)code);
}
