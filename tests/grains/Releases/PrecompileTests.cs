using System.Reflection.PortableExecutable;

namespace Sidelobe.Grains.Tests;

/// <summary>The command's precompiling, on a program of one line and without any source of packages.</summary>
public sealed class PrecompileTests
{
    [SkippableTheory]
    [InlineData("NETCoreSdkRuntimeIdentifier=fedora.41-x64", true)]
    [InlineData("BundledNETCoreAppPackageVersion=10.0.999", false)]
    public async Task ADistributionsSdkPrecompilesAndOneWithoutTheCompilerStillBuilds(string setting, bool isNative)
    {
        // The command's own restore has fetched the compiler, if it can be had here.
        var probes = Directory.GetFiles(Scratch.Source("runner/Cli/obj"), "found", SearchOption.AllDirectories);
        Installed.Require("the native compiler", probes.Length > 0 || !isNative);
        using var scratch = new Scratch();
        await File.WriteAllTextAsync(scratch["Program.cs"], """System.Console.Write("ran");""");
        await File.WriteAllTextAsync(scratch["one.csproj"], $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <UseAppHost>false</UseAppHost>
                <EnableAppHostPackDownload>false</EnableAppHostPackDownload>
              </PropertyGroup>
              <Import Project="{Scratch.Source("runner/Cli/Precompile.targets")}" />
            </Project>
            """);

        await Child.RunAsync("dotnet", [
            "build", scratch["one.csproj"], "-c", "Release", "-warnaserror", "--disable-build-servers",
            "--source", scratch[""], "-p:RunAnalyzers=false", $"-p:{setting}"]);

        var program = scratch["bin/Release/net10.0/one.dll"];
        Assert.Equal("ran", await Child.RunAsync("dotnet", [program]));
        using var image = new PEReader(File.OpenRead(program));
        Assert.Equal(isNative, image.PEHeaders.CorHeader!.ManagedNativeHeaderDirectory.Size > 0);
    }
}
