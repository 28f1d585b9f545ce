using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace ChoquetML.Core.Common.Models;

/// <summary>The partial dependence of a predicted number on the time, so it leaves out what other features explain.</summary>
/// <param name="Offsets">Evenly spaced times of the training period, counted from its last.</param>
internal sealed record TimeCurve(double[] Offsets, double[] Levels)
{
    private const int Steps = 8;
    private const int SampledRows = 40;

    public static TimeCurve Of(IFittedModel model, TimeColumn time)
    {
        var values = model.Training.Values;
        var (first, last) = time.PeriodOf(values);
        var predictor = model.CreatePredictor();
        int[] rows = Rows.Draw(values.Rows, SampledRows, seed: 0);
        double Predict(int row, double offset)
        {
            float[] query = [.. values[row]];
            float[] score = new float[1];
            query[time.Column] = (float)(last + offset);
            predictor.Predict(query, score);
            return score[0];
        }

        double[] offsets = Generate.LinearSpaced(Steps + 1, (double)first - last, 0);
        return new(offsets, Array.ConvertAll(offsets, offset => rows.Average(row => Predict(row, offset))));
    }

    /// <summary>How far the level may stray by some horizon, as a random walk with drift (Hyndman and Athanasopoulos, 2021).</summary>
    public double ReachAt(double horizon, double coverage)
    {
        double steps = horizon / (Offsets[1] - Offsets[0]);
        double deviation = Levels.Zip(Levels.Skip(1), (level, next) => next - level).StandardDeviation();
        return Normal.InvCDF(0, 1, (1 + coverage) / 2) * deviation * Math.Sqrt(steps * (1 + (steps / Steps)));
    }
}
