using System.Globalization;
using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;
using Stickle.Facts;

namespace Stickle.Models;

/// <summary>An entity class that Stickle tracks, with the classes derived from it.</summary>
internal sealed record StickleModel : StoredModel
{
    public const int MaxKeyLength = 400;

    private static readonly MethodInfo Contains =
        new Func<IEnumerable<object>, object, bool>(Enumerable.Contains).Method.GetGenericMethodDefinition();

    private readonly ValueConverter? _converter;

    private StickleModel(string name, KeyType keyType, IEntityType entityType, IProperty key, ValueConverter? converter)
        : base(name, keyType) => (EntityType, Key, _converter, Anonymous) = (entityType, key, converter, new(this));

    /// <summary>Where the facts about visitors wait until they are known to be one of this model's subjects.</summary>
    public AnonymousModel Anonymous { get; }

    public IEntityType EntityType { get; }

    public IProperty Key { get; }

    public static string NameOf(Type type) =>
        type.GetCustomAttribute<StickleModelAttribute>()?.Name
        ?? JsonNamingPolicy.SnakeCaseLower.ConvertName(type.Name.Split('`')[0]);

    public static StickleModel For(IEntityType entityType)
    {
        var type = entityType.ClrType;
        if (entityType.FindPrimaryKey()?.Properties is not [var key] || key.IsShadowProperty() || TypeOf(key.ClrType) is null)
        {
            throw new InvalidOperationException(
                $"{type.Name} is an IStickleEntity, so its key must be one property of type int, long, Guid or string.");
        }

        var converter = key.GetTypeMapping().Converter;
        var keyType = TypeOf(converter?.ProviderClrType ?? key.ClrType) ?? throw new InvalidOperationException(
            $"{type.Name}.{key.Name} is converted to {converter!.ProviderClrType.Name}. Stickle joins on the key, " +
            "so it must be stored as an int, a long, a Guid or a string.");
        var name = NameOf(type);
        if (name.Length == 0 || !name.All(c => c == '_' || (char.IsLetterOrDigit(c) && !char.IsUpper(c))))
        {
            throw new InvalidOperationException(
                $"'{name}' cannot name the model of {type.Name}. Use lower-case letters, digits and underscores.");
        }

        return new(name, keyType, entityType, key, converter);
    }

    /// <summary>The stored form of an entity's key.</summary>
    public object KeyOf(IStickleEntity entity)
    {
        if (entity is StickleSubject subject)
        {
            return ParseKey(Convert.ToString(subject.Key, CultureInfo.InvariantCulture) ?? "");
        }

        var key = Key.GetGetter().GetClrValue(entity);
        if (
            key is null or ""
            || Guid.Empty.Equals(key)
            || (Key.ValueGenerated != ValueGenerated.Never && key.Equals(Key.Sentinel)))
        {
            throw new StickleInputException($"This {EntityType.ClrType.Name} has no key yet. Save it before tracking it.");
        }

        return key is string text ? ParseKey(text) : Store(key);
    }

    /// <summary>The stored form of the key of one of the app's rows, or null if Stickle can store nothing under it.</summary>
    public object? SubjectOf(object? key) =>
        key is null || (key is string text && (text.Length is 0 or > MaxKeyLength || !StoredText.IsClean(text)))
            ? null
            : Store(key);

    /// <summary>The stored form of a key given as text.</summary>
    public object ParseKey(string text) => Store(ParseEntityKey(text));

    /// <summary>A key given as text, in the type of the entity's key property.</summary>
    public object ParseEntityKey(string text) => TryParseEntityKey(text) ?? throw new StickleInputException(
        $"{StoredText.Quote(text)} cannot be a key of {Name}, whose keys are " +
        (Key.ClrType == typeof(string) ? $"1 to {MaxKeyLength} characters of valid text." : $"of type {Key.ClrType.Name}."));

    /// <summary>Null if the text cannot be a key.</summary>
    public object? TryParseEntityKey(string text)
    {
        var culture = CultureInfo.InvariantCulture;
        return Type.GetTypeCode(Key.ClrType) switch
        {
            TypeCode.Int32 => int.TryParse(text, NumberStyles.Integer, culture, out var number) ? number : null,
            TypeCode.Int64 => long.TryParse(text, NumberStyles.Integer, culture, out var number) ? number : null,
            TypeCode.String => text.Length is > 0 and <= MaxKeyLength && StoredText.IsClean(text) ? text : null,
            _ => Guid.TryParse(text, out var guid) ? guid : null,
        };
    }

    /// <summary>The key of an entity, in a query.</summary>
    public MethodCallExpression KeyExpression(Expression entity) =>
        Expression.Call(typeof(EF), nameof(EF.Property), [Key.ClrType], entity, Expression.Constant(Key.Name));

    /// <summary>The query's keys.</summary>
    public IQueryable SelectKeys(IQueryable entities)
    {
        var entity = Expression.Parameter(entities.ElementType, "entity");
        return entities.Provider.CreateQuery(Expression.Call(
            QueryableMethods.Select.MakeGenericMethod(entity.Type, Key.ClrType),
            entities.Expression,
            Expression.Lambda(KeyExpression(entity), entity)));
    }

    /// <summary>
    /// A predicate for entities with one of these keys, given in their stored form. They travel as one parameter.
    /// </summary>
    public Expression<Func<TEntity, bool>> KeyIsOneOf<TEntity>(IReadOnlyCollection<object> subjects)
    {
        var keys = Array.CreateInstance(Key.ClrType, subjects.Count);
        foreach (var (index, subject) in subjects.Index())
        {
            keys.SetValue(EntityKeyOf(subject), index);
        }

        var entity = Expression.Parameter(typeof(TEntity), "entity");
        var box = Activator.CreateInstance(typeof(StrongBox<>).MakeGenericType(keys.GetType()), [keys]);
        var parameter = Expression.Call(
            typeof(EF),
            nameof(EF.Parameter),
            [keys.GetType()],
            Expression.Field(Expression.Constant(box), "Value"));
        return Expression.Lambda<Func<TEntity, bool>>(
            Expression.Call(Contains.MakeGenericMethod(Key.ClrType), parameter, KeyExpression(entity)),
            entity);
    }

    /// <summary>A stored key in the type of the entity's key property.</summary>
    public object EntityKeyOf(object subject)
    {
        var provided = Convert.ChangeType(subject, _converter?.ProviderClrType ?? Key.ClrType, CultureInfo.InvariantCulture);
        return _converter is null ? provided : _converter.ConvertFromProvider(provided)!;
    }

    /// <summary>The stored form of a value of the key property.</summary>
    public object Store(object key)
    {
        var stored = _converter is null ? key : _converter.ConvertToProvider(key)!;
        return stored is int number ? (long)number : stored;
    }

    private static KeyType? TypeOf(Type type) =>
        type == typeof(int) || type == typeof(long) ? KeyType.Integer
        : type == typeof(Guid) ? KeyType.Uuid
        : type == typeof(string) ? KeyType.Text
        : null;
}
