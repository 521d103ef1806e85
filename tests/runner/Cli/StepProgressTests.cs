using System.Collections.Concurrent;
using System.Text;
using Sidelobe.Cli.Shell;
using Sidelobe.Cli.Tests.Support;
using Sidelobe.Core;
using Sidelobe.Formats;

namespace Sidelobe.Cli.Tests;

public sealed class StepProgressTests : SandboxTests
{
    [Fact]
    public async Task ALongStepIsShownAsTextAndThenCleared()
    {
        using var error = new Lines();
        await using var progress = new StepProgress(new Terminal(Stream.Null, error) { IsInteractive = true });

        using (StepWatcher.Begin(() => StepWatcher.Describe("reading a\eb", 45, 100)))
        {
            var shown = error.Next();
            Assert.EndsWith("b, 45%", shown);
            Assert.DoesNotContain("a\e", shown);
        }

        while (error.Next() != "\r\e[K")
        {
            // The step may have been shown again before it ended.
        }
    }

    [Fact]
    public void ReadingSaysHowFarItHasCome()
    {
        var (watcher, seen) = (new StepWatcher(), new List<string?>());
        watcher.Watch();
        File.WriteAllBytes(Box.PathOf("signs.bin"), new Random(1).GetItems<byte>([1, 255], 1 << 23));
        using var file = new WatchedFile(Box.PathOf("signs.bin"), () => seen.Add(watcher.Describe(TimeSpan.Zero)));

        SequenceFile.Read(file, "signs.bin", ReadOptions.Parse(["--raw", "int8", "--length", "1024"]));

        Assert.Contains("reading signs.bin, 50%", seen);
        Assert.Null(watcher.Describe(TimeSpan.Zero));
    }

    [Theory]
    [InlineData("slow.toml N=3001 --claim perfect", "evaluating row 0 of the definition, ")]
    [InlineData("signs.bin --raw int8 --length 1024 --claim distinct", "uploading the set, ")]
    public async Task ACommandReportsItsSteps(string words, string step)
    {
        Box.Write("slow.toml", "parameters = ['N']\nalphabet = 'N'\nlength = 'N'\nexponent = 'sum(i, 0, t, i)'");
        File.WriteAllBytes(Box.PathOf("signs.bin"), new Random(1).GetItems<byte>([1, 255], 1 << 23));
        var watcher = new StepWatcher();
        watcher.Watch();

        // The command runs as often as it takes to catch the step, each time on a store that lacks its input.
        var isSeen = false;
        for (var run = 0; run < 20 && !isSeen; run++)
        {
            var command = Box.RunAsync($"verify {Box.PathOf(words)} --store", Box.PathOf($"{run}.db"));
            while (!command.IsCompleted && !isSeen)
            {
                isSeen = watcher.Describe(TimeSpan.Zero)?.StartsWith(step, StringComparison.Ordinal) == true;
                Thread.Yield();
            }

            (await command).Exits(0);
        }

        Assert.True(isSeen);
    }

    private sealed class Lines : TextWriter
    {
        private readonly BlockingCollection<string> written = [];

        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(string? value) => written.Add(value ?? "");

        public string Next() => written.TryTake(out var text, Sandbox.Patience) ? text : throw new TimeoutException();
    }

    private sealed class WatchedFile(string path, Action look) : FileStream(path, FileMode.Open)
    {
        public override int Read(byte[] buffer, int offset, int count)
        {
            look();
            return base.Read(buffer, offset, count);
        }
    }
}
