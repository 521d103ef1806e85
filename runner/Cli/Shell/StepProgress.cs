using Sidelobe.Core;

namespace Sidelobe.Cli.Shell;

/// <summary>Shows the long steps that come before a command's job, or without one, as its line of progress.</summary>
internal sealed class StepProgress : IAsyncDisposable
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250);

    private readonly StepWatcher watcher = new();
    private readonly Terminal terminal;
    private readonly Timer timer;
    private bool isShown;

    /// <summary>Watches the calling flow of execution.</summary>
    public StepProgress(Terminal terminal)
    {
        this.terminal = terminal;
        watcher.Watch();
        timer = new Timer(_ => Show(), null, 2 * Tick, Tick);
    }

    public ValueTask DisposeAsync() => timer.DisposeAsync();

    private void Show()
    {
        var step = watcher.Describe(Tick);
        if (step is not null)
        {
            Terminal.Offer(() => terminal.ShowProgress(step));
        }
        else if (isShown)
        {
            terminal.HideProgress();
        }

        isShown = step is not null;
    }
}
