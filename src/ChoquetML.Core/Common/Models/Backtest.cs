namespace ChoquetML.Core.Common.Models;

/// <summary>One step of an evaluation on a rolling origin (Tashman, 2000): earlier rows, and some of those that followed.</summary>
/// <param name="Last">The time of the latest earlier row.</param>
internal sealed record RollingOrigin(float Last, int[] Earlier, int[] Later)
{
    private const int FewestEarlierRows = 20;
    private const int FewestLaterRows = 10;
    private const int MostLaterRows = 400;

    // The shares of the rows at which the tested periods start and end.
    private static readonly double[] Cuts = [0.6, 0.8, 1];

    /// <summary>The origins that have rows enough, the latest last. Equal times stay together.</summary>
    public static RollingOrigin[] AllOf(RowMatrix<float> rows, TimeColumn time)
    {
        int[] order = time.InOrder(rows);
        float TimeAt(int place) => rows[order[place], time.Column];
        int StartOf(double share) =>
            share < 1
                ? Sorting.FirstWhere(order.Length, place => TimeAt(place) >= TimeAt((int)(share * order.Length)))
                : order.Length;

        int[] starts = order.Length == 0 ? [] : Array.ConvertAll(Cuts, StartOf);
        var origins =
            from period in starts.Zip(starts.Skip(1), (start, end) => (Start: start, End: end))
            let later = order[period.Start..period.End]
            where period.Start >= FewestEarlierRows && later.Length >= FewestLaterRows
            let tested = Rows.Take(later, Rows.Draw(later.Length, MostLaterRows, seed: 0))
            select new RollingOrigin(TimeAt(period.Start - 1), order[..period.Start], tested);
        return [.. origins];
    }
}

/// <summary>Training rows as they were predicted from earlier rows alone.</summary>
/// <param name="Origins">For each row, the last time that its prediction knew of.</param>
/// <param name="Probabilities">For classes, those of each row; for a number, no columns.</param>
internal sealed record Backtest(
    TimeColumn Time,
    int[] Rows,
    float[] Origins,
    RowMatrix<float> Scores,
    RowMatrix<float> Probabilities
)
{
    /// <summary>How far the rows lay past their origins, on average.</summary>
    public double MeanHorizon(RowMatrix<float> values) =>
        Rows.Zip(Origins, (row, origin) => (double)values[row, Time.Column] - origin).Average();

    /// <summary>A backtest of some origins whose scores are still to be written.</summary>
    public static Backtest Of(TimeColumn time, RollingOrigin[] origins, Outcomes outcomes)
    {
        int[] rows = [.. origins.SelectMany(origin => origin.Later)];
        float[] lasts = [.. origins.SelectMany(origin => origin.Later, (origin, _) => origin.Last)];
        return new(time, rows, lasts, new(rows.Length, outcomes.ClassCount), new(rows.Length, ProbabilitiesOf(outcomes)));
    }

    public static Backtest Read(ModelReader reader, TrainingRows training)
    {
        const string What = "backtests";
        var time = training.Times[reader.Int(What, 0, training.Times.Length - 1)];
        int[] rows = reader.Array(What, null, 0, training.Count - 1);
        RowMatrix<float> Matrix(int width) =>
            new(rows.Length, width, reader.Array(What, (long)rows.Length * width, float.MinValue, float.MaxValue));
        float[] origins = Matrix(1).Values;
        ModelReader.Require(
            rows.Length > 0 && rows.Zip(origins).All(each => training.Values[each.First, time.Column] > each.Second),
            What
        );
        return new(time, rows, origins, Matrix(training.Outcomes.ClassCount), Matrix(ProbabilitiesOf(training.Outcomes)));
    }

    public void Write(ModelWriter writer, TrainingRows training)
    {
        writer.Int(Array.IndexOf(training.Times, Time));
        writer.Array<int>(Rows);
        Array.ForEach([Origins, Scores.Values, Probabilities.Values], values => writer.Array<float>(values));
    }

    /// <summary>
    /// The variance that time adds at some horizon, over what it adds at the mean one. Half is there at once, since the last level
    /// is itself uncertain, and half grows as that of a random walk does.
    /// </summary>
    public static double Growth(double horizon, double meanHorizon) => (1 + (horizon / meanHorizon)) / 2;

    private static int ProbabilitiesOf(Outcomes outcomes) => outcomes.Task is Regression ? 0 : outcomes.ClassCount;
}
