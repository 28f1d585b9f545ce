namespace ChoquetML.Tables;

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

    /// <summary>It is an index of a sparse file, which leaves out the columns that are 0 throughout.</summary>
    SparseIndex,
}

/// <summary>What a column's file and the options say of it, beyond its cells. An annotation carries it through a pipeline.</summary>
/// <param name="Position">The column's place in its file, from 0.</param>
internal sealed record ColumnOrigin(int Position)
{
    private const string Facts = "ChoquetFileColumn";
    private const string AddedWords = "ChoquetFileMissingWords";
    private const string RemovedWords = "ChoquetFileNotMissingWords";
    private const int None = -1;

    public bool IsOfTable { get; private init; }

    public ColumnHeading Heading { get; init; }

    public bool IsNominal => Heading is ColumnHeading.NominalWords or ColumnHeading.NominalNumbers;

    /// <summary>Whether every cell is empty.</summary>
    public bool IsBlank { get; init; }

    /// <summary>Whether the file holds true numbers here, and not their text.</summary>
    public bool HasStoredNumbers { get; init; }

    public char? Separator { get; init; }

    /// <summary>The decimal mark, if the user has given it, or if the column holds true numbers that were written with it.</summary>
    public char? StatedMark { get; init; }

    /// <summary>The decimal mark that the rest of the file shows, if it does.</summary>
    public char? ShownMark { get; init; }

    /// <summary>The decimal mark by which the column got a type of numbers, if it has one.</summary>
    public char? TypedMark { get; init; }

    public char LikelyMark => StatedMark ?? TypedMark ?? ShownMark ?? '.';

    /// <summary>The order of dates, if the user has given it.</summary>
    public DateOrder? DateOrder { get; init; }

    public MissingWords Missing { get; init; } = MissingWords.Default;

    public static ColumnOrigin Of(DataViewSchema.Column column)
    {
        static char? Character(int code) => code == None ? null : (char)code;
        return
            Annotation.Of<VBuffer<int>>(column, Facts).GetValues()
                is [int position, int heading, int blank, int stored, int separator, int stated, int shown, int typed, int order]
            ? new(position)
            {
                IsOfTable = true,
                Heading = (ColumnHeading)heading,
                IsBlank = blank == 1,
                HasStoredNumbers = stored == 1,
                Separator = Character(separator),
                StatedMark = Character(stated),
                ShownMark = Character(shown),
                TypedMark = Character(typed),
                DateOrder = order == None ? null : (DateOrder)order,
                Missing = MissingWords.Default.Then(Annotation.Texts(column, AddedWords), Annotation.Texts(column, RemovedWords)),
            }
            : new(column.Index);
    }

    public void Annotate(DataViewSchema.Annotations.Builder annotations)
    {
        var characters = new[] { Separator, StatedMark, ShownMark, TypedMark }.Select(character => character ?? None);
        annotations.AddNumbers(
            Facts,
            [Position, (int)Heading, IsBlank ? 1 : 0, HasStoredNumbers ? 1 : 0, .. characters, (int?)DateOrder ?? None]
        );
        annotations.AddTexts(AddedWords, Missing.Added);
        annotations.AddTexts(RemovedWords, Missing.Removed);
    }
}
