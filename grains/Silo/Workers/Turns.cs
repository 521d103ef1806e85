namespace Sidelobe.Silo;

/// <summary>Shares a silo's threads among jobs.</summary>
internal static class Turns
{
    /// <summary>
    /// How many leases each shift that can ask now should ask for. An idle thread goes to the job that has the fewest,
    /// and among those to the one that has used least time lately, so a small job passes a large one.
    /// </summary>
    public static List<Turn> Plan(IReadOnlyCollection<Shift> shifts, int threads)
    {
        var turns =
            shifts.Where(shift => shift.Call is null && !shift.IsUnreachable).Select(shift => new Turn(shift)).ToList();
        var hungry = turns.Where(turn => turn.Shift.IsHungry).OrderBy(turn => turn.Shift.Usage()).ToList();
        var free = threads - shifts.Sum(shift => shift.Held.Count + shift.Asked);
        for (var i = 0; i < free && hungry.Count > 0; i++)
        {
            hungry.MinBy(turn => turn.Shift.Held.Count + turn.Wanted)!.Wanted++;
        }

        // Queued shards would stand in another job's way, so only a job without rivals gets them. They ride on
        // exchanges that happen anyway.
        if (hungry is [{ Shift.IsQuick: true } only] && shifts.Count(shift => shift.IsHungry) == 1)
        {
            only.Spare = Math.Clamp(threads + free, 0, threads);
        }

        return turns;
    }
}

/// <summary>What one shift is to ask for.</summary>
internal sealed class Turn(Shift shift)
{
    public Shift Shift => shift;

    public int Wanted { get; set; }

    public int Spare { get; set; }
}
