namespace ChoquetML.Data.Formats.Columnar;

/// <summary>Why a Parquet file cannot be read, as a clause that users may see. A library's own messages mean nothing to them.</summary>
internal sealed class ParquetFault(string clause) : Exception(clause);
