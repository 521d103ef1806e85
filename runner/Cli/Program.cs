using Sidelobe.Cli;
using Sidelobe.Cli.Shell;

using var interruption = new Interruption();
var code = await CommandLine.RunAsync(args, Terminal.OfConsole(), interruption.Token);

// Returning would wait for any thread that is still computing for an interrupted command.
Environment.Exit((int)code);
