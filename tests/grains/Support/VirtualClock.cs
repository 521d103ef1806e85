namespace Sidelobe.Grains.Tests;

/// <summary>A clock that jumps from one timer to the next, on one thread, so that waits take no time.</summary>
internal sealed class VirtualClock : TimeProvider
{
    private readonly PriorityQueue<Alarm, (TimeSpan Due, int Order)> alarms = new();
    private int count;

    public TimeSpan Now { get; private set; }

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => Now.Ticks;

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var alarm = new Alarm { Ring = () => callback(state) };
        alarms.Enqueue(alarm, (Now + dueTime, count++));
        return alarm;
    }

    /// <summary>Without a synchronization context, all that waits for a timer runs inside its callback.</summary>
    public T Run<T>(Func<Task<T>> start)
    {
        Assert.Null(SynchronizationContext.Current);
        var task = start();
        while (!task.IsCompleted)
        {
            Assert.True(alarms.TryDequeue(out var alarm, out var time) && Now < TimeSpan.FromHours(1), "It hangs.");
            Now = time.Due;
            alarm.Ring?.Invoke();
        }

        return task.GetAwaiter().GetResult();
    }

    private sealed class Alarm : ITimer
    {
        public Action? Ring { get; set; }

        public bool Change(TimeSpan dueTime, TimeSpan period) => throw new NotSupportedException();

        public void Dispose() => Ring = null;

        public ValueTask DisposeAsync() => throw new NotSupportedException();
    }
}
