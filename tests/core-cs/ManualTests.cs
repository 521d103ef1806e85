using System.Diagnostics;

namespace Sidelobe.Api.Tests;

public class ManualTests
{
    private static string Read(string name) => File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "docs", name));

    private static void AssertPrinted(string language, string file, string output) =>
        Assert.Contains(
            $"```{language}\n{Read(file)}```\n\n```text\n{output.ReplaceLineEndings("\n")}```",
            Read("libraries.md"));

    [Fact]
    public void TheCSharpExamplePrintsWhatTheManualShows()
    {
        var console = Console.Out;
        using var output = new StringWriter();
        Console.SetOut(output);
        try
        {
            typeof(ManualTests).Assembly.EntryPoint!.Invoke(null, [Array.Empty<string>()]);
        }
        finally
        {
            Console.SetOut(console);
        }

        AssertPrinted("csharp", "Example.cs", output.ToString());
    }

    [Fact]
    public async Task TheFSharpScriptPrintsWhatTheManualShows()
    {
        string[] arguments = ["fsi", $"--lib:{AppContext.BaseDirectory}", "docs/Algebra.fsx"];
        using var process = Process.Start(new ProcessStartInfo("dotnet", arguments)
        {
            WorkingDirectory = AppContext.BaseDirectory,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        var output = process.StandardOutput.ReadToEndAsync();
        Assert.Equal("", await process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();

        AssertPrinted("fsharp", "Algebra.fsx", await output);
    }
}
