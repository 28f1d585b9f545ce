namespace ChoquetML.Core.Auto.Stacking;

/// <summary>
/// How a model answers past its last time. It blends the answer at that time with the one for the same day of an earlier year, as a
/// naive and a seasonal naive forecast. A number then follows a damped trend (Gardner and McKenzie, 1985), and probabilities
/// fade towards the class shares.
/// </summary>
internal sealed record Forecast(Backtest Backtest, float First, float Last, double MeanHorizon, Trend Trend)
{
    public const double DaysInYear = 365.2425;

    /// <summary>The last days of training say most about the next, so the earlier year takes this long to get its share.</summary>
    public const double DaysToSeason = 30;

    private const double PeriodsOfTrend = 2;

    public TimeColumn Time => Backtest.Time;

    /// <summary>How much the earlier year counts.</summary>
    public double ShareOfSeason { get; init; }

    /// <summary>For a number, how much of the trend goes on. For classes, how far probabilities have faded at the mean horizon.</summary>
    public double ShareOfDrift { get; init; }

    /// <summary>Whether every day of the year has been seen.</summary>
    public bool HasSeasons => Time is { IsInDays: true, Seasons: [_, ..] } && Last - First >= DaysInYear;

    /// <summary>The trend goes on for at most this long, however far the horizon.</summary>
    public double LongestDrift => PeriodsOfTrend * ((double)Last - First);

    public static Forecast Of(Backtest backtest, TrainingRows training, Trend trend)
    {
        var (first, last) = backtest.Time.PeriodOf(training.Values);
        return new(backtest, first, last, backtest.MeanHorizon(training.Values), trend);
    }

    public static Forecast Read(ModelReader reader, TrainingRows training)
    {
        double Number() => reader.Number("trends", -ModelReader.Largest);
        return Of(Backtest.Read(reader, training), training, new(Number(), Number(), reader.Flag("trends"))) with
        {
            ShareOfSeason = reader.Number("forecasts", 0, 1),
            ShareOfDrift = reader.Number("forecasts", 0, 1),
        };
    }

    public void Write(ModelWriter writer, TrainingRows training)
    {
        Backtest.Write(writer, training);
        Array.ForEach([Trend.Level, Trend.Slope], writer.Number);
        writer.Flag(Trend.IsRelative);
        Array.ForEach([ShareOfSeason, ShareOfDrift], writer.Number);
    }

    public double HorizonOf(ReadOnlySpan<float> query) => (double)query[Time.Column] - Last;

    /// <summary>A later query on the same day of the latest year that training had it in.</summary>
    public float[] InEarlierYear(ReadOnlySpan<float> query)
    {
        float[] earlier = [.. query];
        earlier[Time.Column] = (float)(Last + OffsetOfEarlierYear(HorizonOf(query)));
        return earlier;
    }

    /// <summary>Turns the answer at the last time into the forecast.</summary>
    /// <param name="ofEarlierYear">The answer for <see cref="InEarlierYear"/>.</param>
    public void ApplyInplace(Span<double> answer, ReadOnlySpan<double> ofEarlierYear, double horizon, double[] baseline)
    {
        double ofSeason = HasSeasons ? ShareOfSeason * Math.Min(1, horizon / DaysToSeason) : 0;
        if (answer.Length == 1)
        {
            double drift = LongestDrift > 0 ? ShareOfDrift * LongestDrift * (1 - Math.Exp(-horizon / LongestDrift)) : 0;
            double seasonal = Trend.Move(ofEarlierYear[0], OffsetOfEarlierYear(horizon), drift);
            answer[0] = ((1 - ofSeason) * Trend.Move(answer[0], 0, drift)) + (ofSeason * seasonal);
            return;
        }

        double kept = Math.Pow(1 - ShareOfDrift, Backtest.Growth(horizon, MeanHorizon));
        for (int place = 0; place < answer.Length; place++)
        {
            double blended = ((1 - ofSeason) * answer[place]) + (ofSeason * ofEarlierYear[place]);
            answer[place] = baseline[place] + (kept * (blended - baseline[place]));
        }
    }

    private static double OffsetOfEarlierYear(double horizon) => (horizon % DaysInYear) - DaysInYear;
}
