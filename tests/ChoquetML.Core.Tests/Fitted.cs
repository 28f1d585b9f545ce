using ChoquetML.Core.Auto.Preprocessing;
using ChoquetML.Core.Auto.Stacking;

namespace ChoquetML.CoreTests;

/// <summary>Shortcuts from arrays to fitted regression models.</summary>
internal static class Fitted
{
    public static FitSettings Settings(bool isAuto) => new() { IsAuto = isAuto, Scaling = FeatureScaling.Range };

    public static TrainingRows RowsOf(double[][] rows, Func<double[], double> label) =>
        new(
            new RowMatrix<float>(rows.Length, rows[0].Length, [.. rows.SelectMany(row => row).Select(value => (float)value)]),
            new bool[rows[0].Length],
            Outcomes.OfTargets([.. rows.Select(label)], rows.Length)
        );

    public static Sample SampleOf(TrainingRows training) =>
        new DistinctRows(training, Grouping.Singletons(training.Values.Rows)).SampleBy(
            RowCoder.Fit(training, Execution.Serial),
            Execution.Serial
        );

    public static IFittedModel Model(TrainingRows training, bool isAuto) =>
        ModelFitter.Fit(training, Settings(isAuto), Execution.Serial);

    public static double Predict(this IPredictor predictor, ReadOnlySpan<float> row)
    {
        Span<float> score = stackalloc float[1];
        predictor.Predict(row, score);
        return score[0];
    }
}
