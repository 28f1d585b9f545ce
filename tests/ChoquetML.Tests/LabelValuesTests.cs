using ChoquetML.Tasks;
using ChoquetML.Views;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Tests;

public sealed class LabelValuesTests
{
    [Fact]
    public void AKeyValueOfAnyTypeHasItsNameAndComesBackExactly()
    {
        AssertKept(BooleanDataViewType.Instance, true, "True");
        AssertKept(NumberDataViewType.Single, 0.1f, "0.1");
        AssertKept(NumberDataViewType.Double, -1e300, "-1E+300");
        AssertKept(NumberDataViewType.SByte, (sbyte)-3, "-3");
        AssertKept(NumberDataViewType.Int64, long.MinValue, "-9223372036854775808");
        AssertKept(NumberDataViewType.UInt64, ulong.MaxValue, "18446744073709551615");
        AssertKept(TimeSpanDataViewType.Instance, new TimeSpan(1, 2, 3, 4), "1.02:03:04");
        AssertKept(DateTimeDataViewType.Instance, DateTime.UnixEpoch, "1970-01-01T00:00:00.0000000Z");
        var moment = new DateTimeOffset(2020, 3, 4, 5, 6, 7, TimeSpan.FromHours(2));
        AssertKept(DateTimeOffsetDataViewType.Instance, moment, "2020-03-04T05:06:07.0000000+02:00");
    }

    [Fact]
    public void TheLargestKeyGoesPastTheLimitOfClasses() =>
        Assert.Equal(Limits.Classes + 1, LabelValues.Of(KeyColumn(_ => { })).NamesUpTo("4294967295", "Label").Count());

    private static void AssertKept<T>(PrimitiveDataViewType type, T value, string name)
    {
        var labels = LabelValues.Of(KeyColumn(given => given.AddVector<T>(Annotation.KeyValues, new(type, 1), [value])));
        var kept = Annotation.Of<VBuffer<T>>(KeyColumn(labels.AnnotatorOf(Annotation.KeyValues)), Annotation.KeyValues);

        Assert.Equal([name], labels.Names);
        Assert.Equal([value], kept.DenseValues());
    }

    private static DataViewSchema.Column KeyColumn(Action<DataViewSchema.Annotations.Builder> annotate)
    {
        var annotations = new DataViewSchema.Annotations.Builder();
        annotate(annotations);
        var schema = new DataViewSchema.Builder();
        schema.AddColumn("Label", new KeyDataViewType(typeof(uint), 1), annotations.ToAnnotations());
        return schema.ToSchema()[0];
    }
}
