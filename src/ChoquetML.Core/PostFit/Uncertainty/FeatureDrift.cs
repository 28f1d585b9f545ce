using MathNet.Numerics.Distributions;

namespace ChoquetML.Core.PostFit.Uncertainty;

/// <summary>
/// Covariate shift, feature by feature. A feature has drifted if a Kolmogorov–Smirnov or a Mann–Whitney test tells a batch from the
/// training rows. It matters if the answers change when its values are mapped back to training's, quantile by quantile.
/// </summary>
internal sealed class FeatureDrift(IFittedModel model, IReadOnlyList<float[]> batch)
{
    // For all features and both tests together, by Bonferroni's rule.
    private const double FalseAlarmRate = 0.03;

    // Of how much the answers vary from row to row.
    private const double LeastEffect = 0.05;
    private const int MostTrainingRows = 10_000;
    private const int RowsForEffect = 100;

    private readonly TrainingRows _training = model.Training;
    private readonly int[] _rows = [.. Sorting.Shuffled(model.Training.Count, new Random(0)).Take(MostTrainingRows)];
    private readonly IPredictor _predictor = model.StandIn.CreatePredictor();

    // Rows of one group say little more than one of them does.
    private readonly double _rowsOfGroup =
        model.Training.Count / (double)(model.Training.Outcomes.Groups?.Distinct().Count() ?? model.Training.Count);

    /// <summary>Those of some features that have drifted and matter, the weightiest first.</summary>
    public (int Feature, double Effect)[] Among(int[] features)
    {
        var spread = new Lazy<double>(SpreadOfAnswers);
        var drifted =
            from feature in batch.Count == 0 ? [] : features
            let order = OrderBy(feature)
            where PValueOf(order) < FalseAlarmRate / (2 * features.Length)
            let effect = ChangeByMappingBack(feature, order) / spread.Value
            where effect > LeastEffect
            orderby effect descending
            select (feature, effect);
        return [.. drifted];
    }

    /// <summary>Missing numbers come last. Categories go by how common they are in one half of training, and the other half is compared.</summary>
    private Order OrderBy(int feature)
    {
        bool isCategory = _training.Categorical[feature];
        int counted = isCategory ? _rows.Length / 2 : 0;
        var ranks = _rows[..counted]
            .Select(row => _training.Values[row, feature])
            .Where(code => !float.IsNaN(code))
            .CountBy(code => code)
            .OrderByDescending(each => each.Value)
            .Select((each, rank) => (each.Key, (float)rank))
            .ToDictionary();
        float KeyOf(float value) =>
            isCategory ? ranks.GetValueOrDefault(value, float.MaxValue)
            : float.IsNaN(value) ? float.MaxValue
            : value;
        var usual = _rows[counted..].Select(row => (Key: KeyOf(_training.Values[row, feature]), Row: row));
        var later = batch.Select((query, row) => (Key: KeyOf(query[feature]), Row: row));
        return new([.. usual.OrderBy(each => each.Key)], [.. later.OrderBy(each => each.Key)]);
    }

    /// <summary>The smaller of the two tests', by their large-sample forms. Ties make both cautious.</summary>
    private double PValueOf(Order order)
    {
        var (usual, later) = order;
        var (largestGap, shareBelow) = (0.0, 0.0);
        foreach (var same in later.Index().GroupBy(each => each.Item.Key, each => each.Index))
        {
            double below = Sorting.FirstWhere(usual.Length, place => usual[place].Key >= same.Key) / (double)usual.Length;
            double upTo = Sorting.FirstWhere(usual.Length, place => usual[place].Key > same.Key) / (double)usual.Length;
            largestGap = Math.Max(
                largestGap,
                Math.Max(below - (same.First() / (double)later.Length), ((same.Last() + 1.0) / later.Length) - upTo)
            );
            shareBelow += (below + upTo) / 2 * same.Count() / later.Length;
        }

        double size = (double)usual.Length * later.Length / (usual.Length + later.Length) / _rowsOfGroup;
        double ofRanks = 2 * Normal.CDF(0, 1, -Math.Abs(shareBelow - 0.5) * Math.Sqrt(12 * size));
        return Math.Min(2 * Math.Exp(-2 * size * largestGap * largestGap), ofRanks);
    }

    private double ChangeByMappingBack(int feature, Order order) =>
        Rows.Draw(batch.Count, RowsForEffect, seed: 0)
            .Average(place =>
            {
                float[] query = batch[order.Later[place].Row];
                float[] mapped = [.. query];
                mapped[feature] = _training.Values[
                    order.Usual[(int)((place + 0.5) * order.Usual.Length / batch.Count)].Row,
                    feature
                ];
                return GapBetween(AnswerTo(query), AnswerTo(mapped));
            });

    private double SpreadOfAnswers()
    {
        float[][] answers = [.. _rows.Take(RowsForEffect).Select(row => AnswerTo(_training.Values[row]))];
        return answers.Zip(answers.Skip(1), GapBetween).DefaultIfEmpty().Average();
    }

    private static double GapBetween(float[] one, float[] other) => one.Zip(other, (own, others) => Math.Abs(own - others)).Sum();

    private float[] AnswerTo(ReadOnlySpan<float> query)
    {
        float[] scores = new float[_training.Outcomes.ClassCount];
        _predictor.Predict(query, scores);
        return scores;
    }

    /// <summary>Some training rows and the batch's, each in the order of one feature.</summary>
    private sealed record Order((float Key, int Row)[] Usual, (float Key, int Row)[] Later);
}
