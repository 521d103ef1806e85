using Sidelobe.Core;

namespace Sidelobe.Cli.Reports;

/// <summary>Parts a sweep's parameters into those of its title and those that get a column.</summary>
internal static class SweepParameters
{
    public static (List<RecordParameter> Constant, List<string> Varying) Of(IReadOnlyList<Record> records)
    {
        var constant = records[0].Parameters
            .Where(first => records.All(r => r.Parameters.Any(p => p.Name == first.Name && p.Text == first.Text)))
            .ToList();
        return (constant, [.. Names(records).Except(constant.Select(parameter => parameter.Name))]);
    }

    public static IEnumerable<string> Names(IEnumerable<Record> records) =>
        records.SelectMany(record => record.Parameters).Select(parameter => parameter.Name).Distinct();
}
