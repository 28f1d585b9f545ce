namespace ChoquetML.Benchmarks;

/// <summary>The AUC of the anomaly detector beside ML.NET's, and its false alarms, on tables whose last column marks anomalies.</summary>
internal static class AnomalyStudy
{
    private const int DefaultRank = 20;

    public static void Run()
    {
        var ml = new MLContext(seed: 0);
        Markdown.Header("table", "clean", "RandomizedPca", "false alarms", "dirty", "RandomizedPca", "false alarms");
        var figures = new List<double[]>();
        foreach (var data in DataSet.Folder("anomalies"))
        {
            int[] normal = [.. Enumerable.Range(0, data.Rows.Length).Where(row => data.Labels[row] == 0)];
            figures.Add([
                .. Measure(ml, data, normal[..(normal.Length / 2)]),
                .. Measure(ml, data, [.. Enumerable.Range(0, data.Rows.Length / 2)]),
            ]);
            Markdown.Row([data.Name, .. figures[^1].Select(figure => $"{figure:F3}")]);
        }

        Markdown.Row(["mean", .. figures[0].Select((_, column) => $"{figures.Average(row => row[column]):F3}")]);
    }

    private static double[] Measure(MLContext ml, DataSet data, int[] rows)
    {
        int[] others = [.. Enumerable.Range(0, data.Rows.Length).Except(rows)];
        var (train, test) = (data.View(ml, rows), data.View(ml, others));
        double AucOf(IDataView scored) => ml.AnomalyDetection.Evaluate(scored, "Target").AreaUnderRocCurve;

        // The best of eight settings of scaling, rank and centring. Its default rank needs more than 20 features.
        int rank = Math.Clamp(data.Rows[0].Length / 2, 1, DefaultRank);
        var pca = ml
            .Transforms.NormalizeMinMax("Features", fixZero: false)
            .Append(ml.AnomalyDetection.Trainers.RandomizedPca(rank: rank, ensureZeroMean: false, seed: 0));
        var ours = ml.AnomalyDetection.Trainers.ChoquetKnn().Fit(train).Transform(test);
        double falseAlarms = ours.GetColumn<bool>("PredictedLabel")
            .Where((_, place) => data.Labels[others[place]] == 0)
            .Average(isAlarm => isAlarm ? 1 : 0);
        return [AucOf(ours), AucOf(pca.Fit(train).Transform(test)), falseAlarms];
    }
}
