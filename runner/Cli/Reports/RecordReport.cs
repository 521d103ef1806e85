using Sidelobe.Cli.Shell;
using Sidelobe.Core;
using Sidelobe.Formats;

namespace Sidelobe.Cli.Reports;

/// <summary>
/// A job's records for a person: a report on a single set, a table for each claim of a short sweep, and one
/// table, streamed in constant memory, for a long sweep.
/// </summary>
internal sealed class RecordReport(Terminal terminal, string subject)
{
    private const int MostHeld = 2000;

    private readonly List<Record> held = [];
    private Grid<Record>? stream;

    private bool IsSearch => held.Exists(record => record.Search is not null);

    public void Add(Record record)
    {
        if (stream is not null)
        {
            stream.Add(record);
            return;
        }

        held.Add(record);
        if (held.Count == MostHeld)
        {
            terminal.WriteHeading(RecordText.Title(subject, held[0], []));
            terminal.WriteLine();
            var names = SweepParameters.Names(held);
            stream = new(terminal, IsSearch ? SearchReport.Columns(names) : Columns(names, []), held);
        }
    }

    /// <summary>Writes what is held. In a sweep, a blank line parts it from the tally that follows.</summary>
    public void Finish(bool isSweep)
    {
        if (held.Count == 0)
        {
            return;
        }

        if (stream is null && IsSearch)
        {
            SearchReport.Write(terminal, held, isSweep);
            return;
        }

        if (stream is null && held.DistinctBy(Instance).Count() == 1)
        {
            InstanceReport.Write(terminal, subject, held);
            if (isSweep)
            {
                terminal.WriteLine();
            }

            return;
        }

        if (stream is null)
        {
            WriteTables();
        }

        terminal.WriteLine();
        if (held.Any(record => record.Zone.Count > 0))
        {
            terminal.WriteLine("A zone (ZX,ZY) is |delay| < ZX, |doppler| < ZY. A cell is AF(i, j; delay, doppler).");
        }
    }

    private static string Instance(Record record) =>
        string.Join(' ', record.Parameters.Select(parameter => $"{parameter.Name}={parameter.Text}"));

    private static IEnumerable<Column<Record>> Columns(IEnumerable<string> parameters, IEnumerable<string> figures) =>
    [
        .. parameters.Select(name => new Column<Record>(
            name,
            record => record.Parameters.FirstOrDefault(p => p.Name == name) is { } p ? RecordText.Value(p) : "",
            IsNumber: true)),
        new("length", record => $"{record.Length}", IsNumber: true),
        new("size", record => $"{record.Size}", IsNumber: true),
        new("claim", record => record.Claim),
        new("verdict", record => record.Verdict),
        new("evidence", record => record.Evidence),
        new("peak", record => record.Peak is { } peak ? RecordText.Number(peak) : "", IsNumber: true),
        new("bound", record => record.Bound is { } bound ? RecordText.Ratio(bound.Value) : "", IsNumber: true),
        new("ratio", record => record.Bound is { } bound ? RecordText.Ratio(bound.Ratio) : "", IsNumber: true),
        new("quoted", record => record.QuotedBound is { } bound ? RecordText.Ratio(bound.Ratio) : "", IsNumber: true),
        .. figures.Distinct().Select(name => new Column<Record>(
            name,
            record => string.Concat(record.Figures.Where(f => f.Key == name).Select(f => $"{f.Value:0.000}")),
            IsNumber: true)),
        new("witness", Witness),
        new("labels", RecordText.Labels),
        new("remarks", RecordText.Remarks),
        new("cause", record => record.Cause ?? ""),
    ];

    private static string Witness(Record record) => record.Witness switch
    {
        null => "",
        var witness when witness.Magnitude == record.Peak => RecordText.Cell(witness),
        var witness => RecordText.Magnitude(witness),
    };

    private void WriteTables()
    {
        var (constant, varying) = SweepParameters.Of(held);
        terminal.WriteHeading(RecordText.Title(subject, held[0], constant));

        // Claims have numbers in place of parameters, so "the same claim" is the k-th of its name in each instance.
        var tables = held
            .GroupBy(record => (Instance(record), record.Property))
            .SelectMany(same => same.Select((record, k) => (Key: (record.Property, k), Record: record)))
            .GroupBy(entry => entry.Key, entry => entry.Record);
        foreach (var table in tables)
        {
            terminal.WriteLine();
            var figures = table.SelectMany(record => record.Figures).Select(figure => figure.Key);
            Grid<Record>.Write(terminal, Columns(varying, figures), [.. table]);
        }
    }
}
