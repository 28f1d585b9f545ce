using ChoquetML.Views;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cells;

/// <summary>What a file's header says of a column.</summary>
internal enum ColumnHeading
{
    Named,

    /// <summary>The file has no header.</summary>
    Absent,

    /// <summary>The header's cell is empty.</summary>
    Blank,

    /// <summary>Its values are listed, and some are words.</summary>
    NominalWords,

    /// <summary>Its values are listed, and all are numbers.</summary>
    NominalNumbers,

    /// <summary>It is marked as no feature.</summary>
    Unused,
}

/// <summary>What a column's file and the options say of it, beyond its cells. An annotation carries it through a pipeline.</summary>
/// <param name="Position">The column's place in its file, from 0.</param>
internal sealed record ColumnOrigin(int Position)
{
    private const string Facts = "ChoquetFileColumn";
    private const string AddedWords = "ChoquetFileMissingWords";
    private const string RemovedWords = "ChoquetFileNotMissingWords";
    private const int None = -1;

    public ColumnHeading Heading { get; init; }

    public bool IsNominal => Heading is ColumnHeading.NominalWords or ColumnHeading.NominalNumbers;

    public char? Separator { get; init; }

    /// <summary>The decimal mark, if the user has given it, or if the column holds true numbers that were written with it.</summary>
    public char? StatedMark { get; init; }

    /// <summary>The decimal mark that the rest of the file shows, if it does.</summary>
    public char? ShownMark { get; init; }

    public char LikelyMark => StatedMark ?? ShownMark ?? '.';

    /// <summary>The order of dates, if the user has given it.</summary>
    public DateOrder? DateOrder { get; init; }

    public MissingWords Missing { get; init; } = MissingWords.Default;

    public static ColumnOrigin Of(DataViewSchema.Column column) =>
        Annotation.Of<VBuffer<int>>(column, Facts).GetValues()
            is [int position, int heading, int separator, int stated, int shown, int order]
            ? new(position)
            {
                Heading = (ColumnHeading)heading,
                Separator = separator == None ? null : (char)separator,
                StatedMark = stated == None ? null : (char)stated,
                ShownMark = shown == None ? null : (char)shown,
                DateOrder = order == None ? null : (DateOrder)order,
                Missing = MissingWords.Default.Then(Annotation.Texts(column, AddedWords), Annotation.Texts(column, RemovedWords)),
            }
            : new(column.Index);

    public DataViewSchema.Annotations ToAnnotations()
    {
        var annotations = new DataViewSchema.Annotations.Builder();
        annotations.AddNumbers(
            Facts,
            [Position, (int)Heading, Separator ?? None, StatedMark ?? None, ShownMark ?? None, (int?)DateOrder ?? None]
        );
        annotations.AddTexts(AddedWords, Missing.Added);
        annotations.AddTexts(RemovedWords, Missing.Removed);
        return annotations.ToAnnotations();
    }
}
