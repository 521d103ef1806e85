using System.Diagnostics;
using Sidelobe.Cli.Options;
using Sidelobe.Cli.Shell;
using Sidelobe.Core;

namespace Sidelobe.Cli.Rpc;

/// <summary>Answers a question in this process, for calls in a loop, which would only fill a store.</summary>
internal static class UnstoredRun
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250);

    public static ExitCode Run(Question question, int threads, Terminal terminal, CancellationToken cancel)
    {
        // Records that --keep drops still count, so all are asked for, and they are sifted here.
        var request = question.Request;
        var keeping = new Request(request.Subject)
        {
            KeepHolds = request.KeepHolds,
            KeepRefuted = request.KeepRefuted,
            First = request.First,
        };
        (request.KeepHolds, request.KeepRefuted, request.First) = (false, false, false);

        var (sinceShown, refuted, undecided) = (Stopwatch.StartNew(), 0L, 0L);
        foreach (var record in Verifier.Run(request, question.Inputs, threads, Show, cancel))
        {
            var isKept = Work.Keeps(keeping, record);
            if (isKept && keeping.First)
            {
                (refuted, undecided) = (0, 0);
            }

            refuted += record.Ruling == RecordRuling.Refuted ? 1 : 0;
            undecided += record.Ruling == RecordRuling.Undecided ? 1 : 0;
            if (isKept)
            {
                terminal.WriteJson(RecordJson.Write(record));
                if (keeping.First)
                {
                    break;
                }
            }
        }

        return ExitCodes.Of(refuted, undecided);

        void Show(double share, string stage)
        {
            if (sinceShown.Elapsed > Tick)
            {
                terminal.ShowProgress($"{Math.Floor(Math.Min(0.999, share) * 100)}%  {stage}");
                sinceShown.Restart();
            }
        }
    }
}
