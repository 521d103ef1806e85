using System.Reflection;
using PublicApiGenerator;
using Sidelobe.Cli.Tests.Support;

namespace Sidelobe.Cli.Tests;

public sealed class PublicApiTests
{
    private static readonly ApiGeneratorOptions Options = new()
    {
        IncludeAssemblyAttributes = false,
        DenyNamespacePrefixes = ["OrleansCodeGen"],
        ExcludeAttributes =
        [
            "Microsoft.FSharp.Core.CompilationArgumentCountsAttribute",
            "Microsoft.FSharp.Core.CompilationMappingAttribute",
            "System.Diagnostics.DebuggerBrowsableAttribute",
            "System.Diagnostics.DebuggerDisplayAttribute",
            "System.SerializableAttribute",
        ],
    };

    // The client's methods take and return the types of Sidelobe.Contracts.
    [Theory]
    [InlineData("Sidelobe.Core")]
    [InlineData("Sidelobe.Client")]
    [InlineData("Sidelobe.Contracts")]
    public void ThePublicApiIsTheRecordedOne(string library)
    {
        var path = Path.Combine(Repository.Root, "tests", "api", $"{library}.txt");
        var api = Assembly.Load(library).GeneratePublicApi(Options).ReplaceLineEndings("\n").TrimEnd() + "\n";
        if (Repository.IsRefreshing)
        {
            File.WriteAllText(path, api);
        }

        var (recorded, now) = (File.ReadAllLines(path), api.TrimEnd().Split('\n'));
        var changes = recorded.Except(now).Select(line => $"- {line.Trim()}")
            .Concat(now.Except(recorded).Select(line => $"+ {line.Trim()}"));
        Assert.True(
            recorded.SequenceEqual(now),
            $"The API of {library} changed; see CONTRIBUTING.md.\n{string.Join('\n', changes.Take(40))}");
    }
}
