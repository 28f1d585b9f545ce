using System.Globalization;
using Microsoft.Data.Analysis;

namespace ChoquetML.Tests.Featurization;

/// <summary>Small tables in memory, and what the featurizer makes of them.</summary>
internal static class Frame
{
    public static DataFrameColumn Texts(string name, IEnumerable<string> cells) => new StringDataFrameColumn(name, cells);

    public static DataFrameColumn Column<T>(string name, IEnumerable<T> values)
        where T : unmanaged => new PrimitiveDataFrameColumn<T>(name, values);

    public static IDataView Of(params DataFrameColumn[] columns) => new DataFrame(columns);

    /// <summary>One column called x, with bars between its cells.</summary>
    public static IDataView Of(string cells) => Of(Texts("x", cells.Split('|')));

    public static string Features(this ITransformer model, IDataView data) =>
        string.Join(
            '|',
            model
                .Transform(data)
                .GetColumn<float[]>("Features")
                .Select(row => string.Join(' ', row.Select(value => value.ToString("0.####", CultureInfo.InvariantCulture))))
        );

    public static ITransformer Reloaded(this ITransformer model, IDataView data)
    {
        using var zip = new MemoryStream();
        new MLContext().Model.Save(model, data.Schema, zip);
        zip.Position = 0;
        return new MLContext().Model.Load(zip, out _);
    }

    public static void AssertMentions(this string text, params string[] facts) =>
        Assert.All(facts, fact => Assert.Contains(fact, text, StringComparison.Ordinal));
}
