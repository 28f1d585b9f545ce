namespace ChoquetML.Core.PostFit.Attribution;

/// <summary>The running sums of some samples and of their squares.</summary>
internal readonly record struct Moments(double Count, double Sum, double Squares)
{
    /// <summary>The mean, with its standard error; that of one sample is 0.</summary>
    public Estimate Mean =>
        new(Sum / Count, Count > 1 ? Math.Sqrt(Math.Max(0, Squares - (Sum * Sum / Count)) / (Count - 1) / Count) : 0);

    public double MeanSquare => Squares / Count;

    public static Moments Of(IEnumerable<double> samples) => samples.Aggregate(default(Moments), (sums, each) => sums.With(each));

    public Moments With(double value) => new(Count + 1, Sum + value, Squares + (value * value));
}
