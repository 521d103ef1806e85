using Sidelobe.Core;
using Sidelobe.Plots.Drawing;

namespace Sidelobe.Plots.Charts;

/// <summary>Estimated seconds on one core: what a default may cost, and past what a picture is refused.</summary>
internal sealed record Budget(double Usual, double Most, int Threads)
{
    public void Afford(double seconds, string remedy)
    {
        if (seconds > Most)
        {
            var need = double.IsFinite(seconds)
                ? $"about {Ticks.Text(Math.Ceiling(seconds))} s of work, and the limit is {Most} s"
                : "tables of more than 1 GiB";
            throw new BadInputException($"This picture needs {need}. {remedy}");
        }
    }
}
