using System.Globalization;
using System.Numerics;
using Sidelobe.Core;

namespace Sidelobe.Store;

/// <summary>
/// What tells two equally strong records with one id apart. Every set that a search reports is proved to qualify, so
/// two runs may honestly give different sets, and one of them be better.
/// </summary>
internal sealed record RecordMerit(
    bool IsSearch, string? Value, bool IsOptimal, BigInteger? Count, bool IsFinal, bool IsDoubleChecked)
{
    /// <summary>A value that is not whole has nine digits, of which the last may depend on the set.</summary>
    private const double Rounding = 1e-8;

    public string Finding =>
        (Value is null ? "" : $", {(IsOptimal ? "optimum" : "value")} {Value}")
        + (Count is { } count ? $", count {count.ToString(CultureInfo.InvariantCulture)}" : "");

    private double Level => Value is null ? 0 : double.Parse(Value, CultureInfo.InvariantCulture);

    private (bool, double, bool, bool) Rank => (IsOptimal || Count is not null, -Level, IsFinal, IsDoubleChecked);

    public static RecordMerit Of(Record record, string question) => new(
        record.Search is not null, record.Search?.Value, record.Search?.Optimal == true, record.Search?.Count,
        question is not "", record.DoubleChecked);

    public bool Exceeds(RecordMerit other) => Rank.CompareTo(other.Rank) > 0;

    public bool Contradicts(RecordMerit other) =>
        Undercuts(other) || other.Undercuts(this) || (Count is { } count && other.Count is { } their && count != their);

    private bool Undercuts(RecordMerit other) => other.IsOptimal && Level < other.Level * (1 - Rounding);
}
