using System.Reflection;
using Microsoft.FSharp.Reflection;
using PublicApiGenerator;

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
    [InlineData("Sidelobe.Client.Remote")]
    [InlineData("Sidelobe.Contracts")]
    [InlineData("Sidelobe.Formats")]
    public void ThePublicApiIsTheRecordedOne(string library)
    {
        var path = Path.Combine(Repository.Root, "tests", "api", $"{library}.txt");
        var assembly = Assembly.Load(library);
        var api = assembly.GeneratePublicApi(Options).ReplaceLineEndings("\n").TrimEnd() + "\n" + Unions(assembly);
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

    /// <summary>The generator leaves out what the F# compiler writes, and so a union's cases and fields.</summary>
    private static string Unions(Assembly assembly) => string.Concat(
        from type in assembly.GetExportedTypes().OrderBy(type => type.FullName, StringComparer.Ordinal)
        where FSharpType.IsUnion(type, null) && (type.BaseType is not { } parent || !FSharpType.IsUnion(parent, null))
        from union in FSharpType.GetUnionCases(type, null)
        let fields = union.GetFields().Select(field => $"{field.PropertyType} {field.Name}")
        select $"union {type.FullName} case {union.Tag} {union.Name}({string.Join(", ", fields)})\n");
}
