namespace Sidelobe.Benchmarks;

/// <summary>A group of measurements. Every class that implements this is offered by name.</summary>
internal interface ISuite
{
    string Name { get; }

    /// <summary>Prints each figure beside its target, and throws if a result is wrong.</summary>
    Task RunAsync(string[] arguments);
}

internal static class Program
{
    private static async Task<int> Main(string[] arguments)
    {
        var suites = typeof(ISuite).Assembly.GetTypes()
            .Where(type => type.IsClass && type.IsAssignableTo(typeof(ISuite)))
            .Select(type => (ISuite)Activator.CreateInstance(type)!)
            .OrderBy(suite => suite.Name, StringComparer.Ordinal)
            .ToList();
        var chosen = suites.Where(suite => arguments.Length == 0 || suite.Name == arguments[0]).ToList();
        if (chosen.Count == 0)
        {
            await Console.Error.WriteLineAsync($"Suites: {string.Join(", ", suites.Select(suite => suite.Name))}");
            return 2;
        }

        foreach (var suite in chosen)
        {
            Console.WriteLine($"## {suite.Name}");
            await suite.RunAsync([.. arguments.Skip(1)]);
        }

        return 0;
    }
}
