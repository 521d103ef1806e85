namespace Sidelobe.Cli.Shell;

internal enum ExitCode
{
    Done = 0,
    Refuted = 1,
    BadInput = 2,

    /// <summary>Undecided, cancelled or out of reach. It outranks <see cref="Refuted"/>.</summary>
    NotFinished = 3,
}
