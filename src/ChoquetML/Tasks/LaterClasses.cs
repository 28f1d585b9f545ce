using ChoquetML.Views;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Tasks;

/// <summary>Matches the labels of added rows to a model's classes by their values. New classes follow the known ones.</summary>
internal sealed class LaterClasses(LabelValues known, string columnName)
{
    private readonly List<string> _names = [.. known.Names];
    private readonly Dictionary<string, int> _numbers = known
        .Names.Select((name, number) => (name, number))
        .DistinctBy(pair => pair.name)
        .ToDictionary();

    public static LabelSource From(DataViewSchema schema, DataViewSchema.Column label, LabelValues known)
    {
        var classes = new LaterClasses(known, label.Name);
        if (label.Type is not KeyDataViewType)
        {
            return new LabelSource([label], row => classes.ReaderOfValues(row, label), classes.All);
        }

        // An older key map has no key for a new class, but the column that it hides still has the value.
        DataViewSchema.Column[] hidden =
        [
            .. schema
                .Where(column => column.Name == label.Name && column.Index < label.Index && known.IsTypeOf(column))
                .TakeLast(1),
        ];
        return new LabelSource([label, .. hidden], row => classes.ReaderOfKeys(row, label, hidden), classes.All);
    }

    private LabelValues All() => known.With([.. _names]);

    private Func<double> ReaderOfValues(DataViewRow row, DataViewSchema.Column column)
    {
        var read = ScalarReader.Of(row, column);
        return () => read() is { } value ? NumberOf(LabelValues.TextOf(value)) : double.NaN;
    }

    private Func<double> ReaderOfKeys(DataViewRow row, DataViewSchema.Column label, DataViewSchema.Column[] hidden)
    {
        var names = LabelValues.Of(label).Names;
        var readValue = hidden is [var values] ? ReaderOfValues(row, values) : () => double.NaN;
        return ScalarReader.Numbers<uint>(row, label, key =>
            key >= 1 && key <= names.Count ? NumberOf(names[(int)key - 1]) : readValue()
        );
    }

    private int NumberOf(string text)
    {
        if (_numbers.TryGetValue(text, out int number))
        {
            return number;
        }

        foreach (string name in known.NamesUpTo(text, columnName).Where(name => !_numbers.ContainsKey(name)))
        {
            _numbers[name] = _names.Count;
            _names.Add(name);
        }

        if (_names.Count > Limits.Classes)
        {
            throw new InvalidOperationException(
                Text.Of(
                    $"The added rows bring the classes past the limit of {Limits.Classes:N0}. Check the label column '{columnName}'."
                )
            );
        }

        return _numbers[known.NamesUpTo(text, columnName).Last()];
    }
}
