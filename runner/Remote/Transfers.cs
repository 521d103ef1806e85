using Sidelobe.Contracts;
using Sidelobe.Core;

namespace Sidelobe.Client;

/// <summary>Moves inputs to and from a store in chunks, since one can be larger than a message.</summary>
internal static class Transfers
{
    private const int ChunkBytes = IClientApiGrain.ChunkBytes;

    public static async Task UploadAsync(this Link link, Input input, CancellationToken cancel)
    {
        // A silo in this process then needs no second copy in memory.
        if ((link.TryLend(input) && input.IsTransient)
            || await link.CallAsync(api => api.CheckInput(input.Hash), cancel).ConfigureAwait(false))
        {
            return;
        }

        var offset = 0L;
        using var step = StepWatcher.Begin(() => offset < input.Bytes.Length
            ? StepWatcher.Describe("uploading the set", offset, input.Bytes.Length)
            : "checking the uploaded set");
        for (; offset < input.Bytes.Length; offset += ChunkBytes)
        {
            var index = (int)(offset / ChunkBytes);
            var chunk = input.Bytes[(int)offset..(int)Math.Min(offset + ChunkBytes, input.Bytes.Length)];
            await link.CallAsync(api => api.PutChunk(input.Hash, index, chunk), cancel).ConfigureAwait(false);
        }

        await link.CallAsync(api => api.SealInput(input.Hash, input.Bytes.Length), cancel).ConfigureAwait(false);
    }

    public static async Task<Input?> DownloadAsync(this Link link, string hash, CancellationToken cancel)
    {
        if (await link.CallAsync(api => api.InputSize(hash), cancel).ConfigureAwait(false) is not { } size)
        {
            return null;
        }

        var bytes = new byte[size];
        var offset = 0L;
        using var step = StepWatcher.Begin(() => StepWatcher.Describe("downloading the set", offset, size));
        for (; offset < size; offset += ChunkBytes)
        {
            var index = (int)(offset / ChunkBytes);
            var chunk = await link.CallAsync(api => api.GetChunk(hash, index), cancel).ConfigureAwait(false);
            chunk.AsSpan().TryCopyTo(bytes.AsSpan((int)offset));
        }

        var input = new Input(bytes);
        return input.Hash == hash
            ? input
            : throw new UnavailableException(
                $"the store's copy of the input {hash} is damaged; submitting its file again repairs it");
    }
}
