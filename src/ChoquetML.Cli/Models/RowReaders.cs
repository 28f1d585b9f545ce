using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cli.Models;

/// <summary>Makes functions that read a cursor's current row.</summary>
internal static class RowReaders
{
    /// <param name="row">A cursor on a step's output.</param>
    /// <param name="added">The columns that the step adds. A program may have renamed them, so they are told by their order.</param>
    /// <param name="extras">What the step was asked for.</param>
    /// <param name="model">The model of that step.</param>
    public static Func<RowPrediction> Prediction(
        DataViewRow row,
        DataViewSchema.Column[] added,
        Extras extras,
        TrainedModel model
    )
    {
        var knn = model.Knn;
        var left = new Stack<DataViewSchema.Column>(added);
        bool hasInterval = extras.Coverage is not null && knn.Model.IsRegression;
        var contributions = extras.Reasons > 0 ? Vector<float>(row, left.Pop()) : null;
        var probabilities = extras.Probabilities && knn.Model.ClassNames.Count > 0 ? Vector<float>(row, left.Pop()) : null;
        var novelty = extras.Novelty ? Scalar<float>(row, left.Pop()) : null;
        var upper = hasInterval ? Scalar<float>(row, left.Pop()) : null;
        var lower = hasInterval ? Scalar<float>(row, left.Pop()) : null;
        var set = extras.Coverage is not null && !hasInterval ? Vector<ReadOnlyMemory<char>>(row, left.Pop()) : null;
        if (extras.Neighbors && knn.Model.IdColumnName is not null)
        {
            // The model gives the same ids by row number.
            left.Pop();
        }

        var distances = extras.Neighbors ? Vector<float>(row, left.Pop()) : null;
        var rows = extras.Neighbors ? Vector<int>(row, left.Pop()) : null;

        // Of a binary model's two numbers, the later is the probability.
        var scores = Scores(row, left.Pop(), isProbability: model.IsBinary);
        var chosen = knn.Model.ClassNames.Count > 0 ? Class(row, added[0]) : null;
        return () =>
            new RowPrediction(
                scores(),
                rows is null
                    ? null
                    :
                    [
                        .. rows()
                            .Zip(distances!(), (number, distance) =>
                                new Neighbor(number, distance) { Id = knn.Model.IdOf(number) }
                            ),
                    ]
            )
            {
                Chosen = chosen?.Invoke(),
                Interval = lower is null ? null : (lower(), upper!()),
                Set = set is null ? null : Array.ConvertAll(set(), name => name.ToString()),
                Novelty = novelty?.Invoke(),
                Probabilities = probabilities?.Invoke(),
                Contributions = contributions?.Invoke(),
            };
    }

    public static Func<T[]> Vector<T>(DataViewRow row, DataViewSchema.Column column)
    {
        var getter = row.GetGetter<VBuffer<T>>(column);
        var vector = default(VBuffer<T>);
        return () =>
        {
            getter(ref vector);
            var values = new T[vector.Length];
            vector.CopyTo(values);
            return values;
        };
    }

    private static Func<int> Class(DataViewRow row, DataViewSchema.Column predictedLabel)
    {
        if (predictedLabel.Type is BooleanDataViewType)
        {
            var isTrue = Scalar<bool>(row, predictedLabel);
            return () => isTrue() ? 1 : 0;
        }

        var key = Scalar<uint>(row, predictedLabel);
        return () => (int)key() - 1;
    }

    private static Func<float[]> Scores(DataViewRow row, DataViewSchema.Column column, bool isProbability)
    {
        if (column.Type is VectorDataViewType)
        {
            return Vector<float>(row, column);
        }

        var read = Scalar<float>(row, column);
        return isProbability ? () => [1 - read(), read()] : () => [read()];
    }

    private static Func<T> Scalar<T>(DataViewRow row, DataViewSchema.Column column)
    {
        var getter = row.GetGetter<T>(column);
        return () =>
        {
            T value = default!;
            getter(ref value);
            return value;
        };
    }
}
