using System.ComponentModel;
using System.Diagnostics;

namespace Sidelobe.Formats.Tests;

/// <summary>A temporary folder, and other programs run in it.</summary>
public sealed class Folder : IDisposable
{
    private const string Imports = "import numpy as np, scipy.io, scipy.sparse, h5py, openpyxl, json\n";

    private static readonly Lazy<string?> Interpreter = new(() =>
    {
        using var folder = new Folder();
        return Array.Find(["python3", "/usr/bin/python3"], name => folder.TryRun(name, "-c", Imports) is (0, _));
    });

    private readonly Scratch _scratch = new();

    public string Root => _scratch.Root;

    public string this[string name] => _scratch[name];

    public void Python(string script)
    {
        Installed.Require("Python with NumPy, SciPy, h5py and openpyxl", Interpreter.Value is not null);
        Run(Interpreter.Value!, "-c", Imports + script);
    }

    public string Run(string program, params string[] arguments)
    {
        var result = TryRun(program, arguments);
        Installed.Require(program, result is not null);
        Assert.True(result!.Value.Code == 0, result.Value.Output);
        return result.Value.Output;
    }

    public void Dispose() => _scratch.Dispose();

    private (int Code, string Output)? TryRun(string program, params string[] arguments)
    {
        try
        {
            using var process = Process.Start(new ProcessStartInfo(program, arguments)
            {
                WorkingDirectory = Root,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
            var errors = process.StandardError.ReadToEndAsync();
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return (process.ExitCode, output + errors.GetAwaiter().GetResult());
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
