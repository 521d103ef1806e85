namespace Sidelobe.Silo;

/// <summary>Calls to a reentrant grain that wait for a condition. Only that grain's turns touch it.</summary>
internal sealed class Waiters
{
    private readonly Dictionary<TaskCompletionSource, Func<bool>> waiting = [];

    /// <summary>Returns when the condition holds, now or at a <see cref="Wake"/>, or else after the wait.</summary>
    public async Task WaitAsync(Func<bool> condition, TimeSpan wait)
    {
        if (condition() || wait <= TimeSpan.Zero)
        {
            return;
        }

        var signal = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        waiting.Add(signal, condition);
        await Task.WhenAny(signal.Task, Task.Delay(wait));
        waiting.Remove(signal);
    }

    public void Wake()
    {
        foreach (var (signal, condition) in waiting)
        {
            if (condition())
            {
                signal.TrySetResult();
            }
        }
    }
}
