namespace ChoquetML.Core.Auto.Kernels;

/// <summary>A cut of the space. Each side is a later cut's number, or for a region the complement of its number.</summary>
internal readonly record struct Cut(int Axis, double Threshold, int Below, int Above);

/// <summary>A k-d tree that finds the region of a point. Without cuts there is one region.</summary>
internal sealed class RegionTree(Cut[] cuts)
{
    public Cut[] Cuts => cuts;

    public int Count => cuts.Length + 1;

    public static RegionTree Read(ModelReader reader, int axes)
    {
        int Side() => reader.Int("regions", int.MinValue);
        var cuts = reader.List("regions", int.MaxValue, () =>
            new Cut(reader.Int("regions", 0, axes - 1), reader.Number("regions", -ModelReader.Largest), Side(), Side())
        );

        // A side may point only to a later cut, so that a walk always ends.
        bool IsSide(int side, int cut) => side < 0 ? ~side <= cuts.Length : side > cut && side < cuts.Length;
        ModelReader.Require(
            Enumerable.Range(0, cuts.Length).All(cut => IsSide(cuts[cut].Below, cut) && IsSide(cuts[cut].Above, cut)),
            "regions"
        );
        return new RegionTree(cuts);
    }

    public void Write(ModelWriter writer) => writer.List(cuts, cut =>
        {
            writer.Int(cut.Axis);
            writer.Number(cut.Threshold);
            writer.Int(cut.Below);
            writer.Int(cut.Above);
        });

    public int RegionOf(ReadOnlySpan<double> point)
    {
        int next = cuts.Length == 0 ? ~0 : 0;
        while (next >= 0)
        {
            next = point[cuts[next].Axis] <= cuts[next].Threshold ? cuts[next].Below : cuts[next].Above;
        }

        return ~next;
    }
}
