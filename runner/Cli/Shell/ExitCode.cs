namespace Sidelobe.Cli.Shell;

internal enum ExitCode
{
    Done = 0,
    Refuted = 1,
    BadInput = 2,

    /// <summary>Undecided, cancelled or out of reach. It outranks <see cref="Refuted"/>.</summary>
    NotFinished = 3,
}

internal static class ExitCodes
{
    /// <summary>The code of work that has ended, from its counts of records, kept or not.</summary>
    public static ExitCode Of(long refuted, long undecided) =>
        undecided > 0 ? ExitCode.NotFinished : refuted > 0 ? ExitCode.Refuted : ExitCode.Done;
}
