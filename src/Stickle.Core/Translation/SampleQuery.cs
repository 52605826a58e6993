using System.Buffers.Binary;
using Stickle.Filters;
using Stickle.Models;
using Stickle.Storage;

namespace Stickle.Translation;

/// <summary>A sample is drawn from the app's own rows, so it needs no facts.</summary>
internal static class SampleQuery
{
    public static SubjectSet For(SampleNode node, TranslationContext context)
    {
        var key = Sql.Raw(context.Model.KeyType == KeyType.Uuid ? "lower(CAST(subject AS text))" : "CAST(subject AS text)");
        return new(
            $"""
            SELECT subject FROM (
            {context.Pairs.RowsOf(context.Model, includeHidden: true)}
            ) everyone WHERE {context.Dialect.Sha256($"{node.Prefix} || {key}")} < {Limit(node)}{context.Restriction}
            """,
            MatchesInside: true);
    }

    // Both databases compare bytes in order, and put a prefix before whatever it begins.
    private static byte[] Limit(SampleNode node)
    {
        if (node.Limit > ulong.MaxValue)
        {
            return [.. Enumerable.Repeat(byte.MaxValue, 33)];
        }

        var bytes = new byte[sizeof(ulong)];
        BinaryPrimitives.WriteUInt64BigEndian(bytes, (ulong)node.Limit);
        return bytes;
    }
}
