namespace ChoquetML.Core.Auto.Stacking;

/// <summary>Fits a model again on earlier rows, and settles its <see cref="Forecast"/> by how those fits predict later rows.</summary>
internal sealed class Backtester(AutoModel model, TimeColumn time)
{
    private const int MostTimes = 2;
    private const int MostEarlierRows = 3000;
    private const int Steps = 10;
    private const double ShareOfFading = 0.5;

    // A time counts if the error would be this share larger without it.
    private const double LeastReliance = 0.03;
    private const int RowsForReliance = 200;

    private static readonly bool[] RelativeFirst = [true, false];

    private readonly TrainingRows _training = model.Training;

    /// <summary>A forecast for each time that the model leans on, the weightiest first.</summary>
    public static Forecast[] Run(AutoModel model, Func<TrainingRows, IFittedModel> fit)
    {
        var leanedOn =
            from time in model.Training.Times
            let origins = RollingOrigin.AllOf(model.Training.Values, time)
            let reliance = origins.Length == 0 ? 0
            : time.IsNamed ? 1
            : RelianceOn(model, time)
            where reliance >= LeastReliance
            orderby reliance descending
            select (Time: time, Origins: origins);
        return [.. leanedOn.Take(MostTimes).Select(each => new Backtester(model, each.Time).Run(each.Origins, fit))];
    }

    /// <summary>The variance that the time causes in the answers, over their squared error. Each row gets the time of the next.</summary>
    private static double RelianceOn(AutoModel model, TimeColumn time)
    {
        var (training, leftOut) = (model.Training, model.Stack.LeftOut.Rows);
        var places = Sorting.Shuffled(leftOut.Length, new Random(0)).Take(RowsForReliance);
        int[] rows = [.. places.Select(place => model.Distinct.Members.First(leftOut[place]))];
        var predictor = new AutoPredictor(model);
        var (variance, error) = (0.0, 0.0);
        foreach (var (turn, row) in rows.Index())
        {
            float[] query = [.. training.Values[row]];
            double[] answer = [.. predictor.Blend(query)];
            time.Copy(training.Values[rows[(turn + 1) % rows.Length]], query);
            Vectors.AddScaled(answer, -1, predictor.Blend(query));
            variance += Vectors.Dot(answer, answer) / 2;
            error += model.ResidualOf(row).Sum(residual => residual * residual);
        }

        return variance / error;
    }

    /// <summary>Holding the last answer comes first, so another forecast must do better to be taken.</summary>
    private IEnumerable<Forecast> DriftsOf(Forecast held) =>
        from step in Enumerable.Range(0, Steps + 1)
        from isRelative in model.Response is NumberResponse { Range.Low: >= 0 } ? RelativeFirst : RelativeFirst[1..]
        select held with
        {
            Trend = held.Trend with { IsRelative = isRelative },
            ShareOfDrift = step / (double)Steps,
        };

    private Forecast Run(RollingOrigin[] origins, Func<TrainingRows, IFittedModel> fit)
    {
        var backtest = Backtest.Of(time, origins, _training.Outcomes);
        var whole = Forecast.Of(backtest, _training, Trend.Of(model, time)) with { ShareOfSeason = 0.5 };
        var periods = Array.ConvertAll(origins, origin => Predict(origin, whole, fit));
        double LossOf(Forecast forecast) => periods.Average(period => Math.Log(double.Epsilon + MeanLoss(period, forecast)));

        var best = DriftsOf(whole).MinBy(LossOf)!;

        // The earlier fits have fewer rows than the model and are less calibrated, so only some of their fading is due to time.
        best = model.Response is ClassResponse ? best with { ShareOfDrift = ShareOfFading * best.ShareOfDrift } : best;

        // Two forecasts are weighted by the inverse square of their losses.
        double gainOfSeason = LossOf(best with { ShareOfSeason = 0 }) - LossOf(best with { ShareOfSeason = 1 });
        best = best with { ShareOfSeason = best.HasSeasons ? LogOdds.ToProbability(2 * gainOfSeason) : 0 };
        double[] evenFactors = [.. model.Stack.ClassFactors.Select(_ => 1.0)];
        foreach (var (place, answer) in periods.SelectMany(period => AnswersOf(period, best)).Index())
        {
            model.Response.ScoreLater(answer, model.Stack.ClassFactors, backtest.Scores[place]);
            if (backtest.Probabilities.Columns > 0)
            {
                model.Response.Score(answer, evenFactors, backtest.Probabilities[place]);
            }
        }

        return best;
    }

    private Period Predict(RollingOrigin origin, Forecast whole, Func<TrainingRows, IFittedModel> fit)
    {
        int[] kept = [.. Rows.Take(origin.Earlier, Rows.Draw(origin.Earlier.Length, MostEarlierRows, seed: 0)).Order()];
        var rows = RowChange.Keeping(_training, kept).Training;
        var earlier = fit(rows with { Outcomes = rows.Outcomes with { Groups = null } });
        var forecast = whole with { Last = origin.Last, Trend = Trend.Of(earlier, time) };
        var predictor = earlier.CreatePredictor();
        double[] AnswerFor(ReadOnlySpan<float> query)
        {
            float[] scores = new float[_training.Outcomes.ClassCount];
            predictor.Predict(query, scores);
            if (_training.Outcomes.Task is not Regression)
            {
                predictor.Probabilities(scores);
            }

            return Array.ConvertAll(model.Response.Slots, slot => (double)scores[slot]);
        }

        double[][] held = Array.ConvertAll(origin.Later, row => AnswerFor(_training.Values[row]));
        double[][] seasonal = forecast.HasSeasons
            ? Array.ConvertAll(origin.Later, row => AnswerFor(forecast.InEarlierYear(_training.Values[row])))
            : held;
        return new(origin.Later, forecast, held, seasonal);
    }

    /// <summary>The answers of a period's own model and trend, under the choices of a forecast.</summary>
    private IEnumerable<double[]> AnswersOf(Period period, Forecast chosen)
    {
        var own = chosen with
        {
            Last = period.Forecast.Last,
            Trend = period.Forecast.Trend with { IsRelative = chosen.Trend.IsRelative },
        };
        double[] baseline = model.Response.Baseline;
        foreach (var (place, row) in period.Rows.Index())
        {
            double[] answer = [.. period.Held[place]];
            own.ApplyInplace(answer, period.Seasonal[place], own.HorizonOf(_training.Values[row]), baseline);
            yield return answer;
        }
    }

    private double MeanLoss(Period period, Forecast chosen)
    {
        double LossOf(int row, double[] answer)
        {
            var (place, value) = model.Response.TruthOf(_training.Outcomes.Values[row]);
            return _training.Outcomes.Weights[row] * model.Response.Loss(value, answer[place]);
        }

        return period.Rows.Zip(AnswersOf(period, chosen), LossOf).Average();
    }

    /// <summary>The later rows of one origin, with the earlier model's answers at its last time and in an earlier year.</summary>
    private sealed record Period(int[] Rows, Forecast Forecast, double[][] Held, double[][] Seasonal);
}
