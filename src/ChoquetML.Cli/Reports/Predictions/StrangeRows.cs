namespace ChoquetML.Cli.Reports.Predictions;

/// <summary>Keeps a small, even sample of a file's rows, and warns if many of them are unlike the training rows.</summary>
internal sealed class StrangeRows(string fileName, TrainedModel model)
{
    private const int FewestKept = 32;

    private List<float[]> _kept = [];
    private long _spacing = 1;
    private long _rowsBefore;

    public void Add(Table block)
    {
        while ((_rowsBefore + block.RowCount) / _spacing >= 2 * FewestKept)
        {
            _spacing *= 2;
            _kept = [.. _kept.Where((_, place) => place % 2 == 0)];
        }

        int[] rows = [.. Enumerable.Range(0, block.RowCount).Where(row => (_rowsBefore + row) % _spacing == 0)];
        _kept.AddRange(rows.Length == 0 ? [] : model.VectorsOf(block, rows));
        _rowsBefore += block.RowCount;
    }

    public void Tell(INotices notices)
    {
        // An anomaly detector says so of each row.
        if (model.IsDetector || model.Parameters.CheckBatch(_kept) is not { } strange)
        {
            return;
        }

        string where =
            strange.Features.Count == 0 ? "" : $", above all in {Phrase.QuoteAll(ModelFacts.ColumnsOf(strange.Features))}";
        notices.Warn(
            $"{fileName}: about {strange.Share * 100:0}% of the rows are strange: they lie far from the training rows{where}. "
                + "Their predictions may be wrong. Check the units and the columns; --novelty marks each row."
        );
    }
}
