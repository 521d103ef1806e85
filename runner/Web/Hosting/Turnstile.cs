namespace Sidelobe.Web.Hosting;

/// <summary>Lets a few pieces of work run at once and a few more wait. The rest are told to come back.</summary>
internal sealed class Turnstile(int running, int waiting)
{
    private readonly SemaphoreSlim turns = new(running);
    private int present;

    public async Task<T> RunAsync<T>(Func<Task<T>> work, CancellationToken cancel)
    {
        try
        {
            if (Interlocked.Increment(ref present) > running + waiting)
            {
                throw new RefusalException(503, "The page is busy. Try again in a moment.");
            }

            await turns.WaitAsync(cancel);
            try
            {
                return await Task.Run(work, cancel);
            }
            finally
            {
                turns.Release();
            }
        }
        finally
        {
            Interlocked.Decrement(ref present);
        }
    }
}
