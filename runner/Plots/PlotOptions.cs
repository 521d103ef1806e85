namespace Sidelobe.Plots;

/// <summary>What a picture shows.</summary>
public enum PlotKind
{
    /// <summary>The magnitude of one pair's correlation against delay.</summary>
    Correlation,

    /// <summary>One pair's magnitudes over delay and Doppler.</summary>
    Ambiguity,

    /// <summary>The peak of each pair in the zone.</summary>
    Pairs,

    /// <summary>The magnitudes of the DFT.</summary>
    Spectrum,

    /// <summary>The ratio to the bound along a sweep.</summary>
    Tightness,
}

/// <summary>The file format of a picture.</summary>
public enum PlotFormat
{
    /// <summary>Two pixels to each unit of the size.</summary>
    Png,

    /// <summary>Self-contained, with text as outlines.</summary>
    Svg,
}

/// <summary>How to draw a picture. Values are text, as the user typed them.</summary>
public sealed record PlotOptions(PlotKind Kind)
{
    /// <summary>The two sequences, as <c>I,J</c>; by default the witness's.</summary>
    public string? Pair { get; init; }

    /// <summary>The greatest delay and Doppler to show, as <c>DX[,DY]</c>.</summary>
    public string? Window { get; init; }

    /// <summary>Width and height, as <c>640x440</c>.</summary>
    public string? Size { get; init; }

    /// <summary>The heading; by default the subject and its arguments. An empty one leaves the heading out.</summary>
    public string? Title { get; init; }

    /// <summary>Magnitudes in decibels.</summary>
    public bool Decibels { get; init; }

    /// <summary>Threads that compute a picture for a file. The picture does not depend on them.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;
}
