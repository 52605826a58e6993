using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Stickle.Attributes;
using Stickle.Models;

namespace Stickle;

public sealed partial class StickleModelBuilder<TEntity>
{
    /// <summary>Does what <see cref="StickleTrackedAttribute"/> does, and replaces one that the property has.</summary>
    /// <param name="property">A mapped property, as in <c>user => user.Email</c>, or a shadow one by <c>EF.Property</c>.</param>
    /// <param name="name">The attribute's name; by default, the property's in snake case.</param>
    /// <param name="label">What people see it called; by default, its name as words.</param>
    /// <param name="description">What it means.</param>
    /// <param name="format">How a number is shown.</param>
    public StickleModelBuilder<TEntity> Tracked<TValue>(
        Expression<Func<TEntity, TValue>> property,
        string? name = null,
        string? label = null,
        string? description = null,
        StickleFormat format = StickleFormat.None) =>
        WithAttribute(new(typeof(TEntity), AttributeSource.Tracked, name, typeof(TValue), label, description, format)
        {
            Property = PropertyOf(property),
        });

    /// <summary>Declares an attribute that the database works out for every row, on a schedule.</summary>
    /// <param name="name">The attribute's name.</param>
    /// <param name="value">Anything that EF can select, such as <c>user => user.Orders.Sum(order => order.Total)</c>.</param>
    /// <param name="label">What people see it called; by default, its name as words.</param>
    /// <param name="description">What it means.</param>
    /// <param name="format">How a number is shown.</param>
    public StickleModelBuilder<TEntity> Computed<TValue>(
        string name,
        Expression<Func<TEntity, TValue>> value,
        string? label = null,
        string? description = null,
        StickleFormat format = StickleFormat.None)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(value);
        return WithAttribute(new(typeof(TEntity), AttributeSource.Computed, name, typeof(TValue), label, description, format)
        {
            Expression = value,
        });
    }

    /// <summary>Says how to show an attribute whose values come from the tracker, an import or traits.</summary>
    /// <typeparam name="TValue">The type of its values, which decides the filters that are offered for it.</typeparam>
    /// <param name="name">The attribute's name.</param>
    /// <param name="label">What people see it called; by default, its name as words.</param>
    /// <param name="description">What it means.</param>
    /// <param name="format">How a number is shown.</param>
    public StickleModelBuilder<TEntity> Describe<TValue>(
        string name, string? label = null, string? description = null, StickleFormat format = StickleFormat.None)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return WithAttribute(new(typeof(TEntity), AttributeSource.Explicit, name, typeof(TValue), label, description, format));
    }

    private static string PropertyOf(LambdaExpression property)
    {
        ArgumentNullException.ThrowIfNull(property);
        return property.Body switch
        {
            MemberExpression { Expression: ParameterExpression } member => member.Member.Name,
            MethodCallExpression { Arguments: [ParameterExpression, ConstantExpression { Value: string shadow }] } call
                when call.Method.DeclaringType == typeof(EF) => shadow,
            _ => throw new ArgumentException(
                $"'{property}' must name one property of {typeof(TEntity).Name}, as in user => user.Email. " +
                "For anything else, declare a computed attribute.",
                nameof(property)),
        };
    }

    private StickleModelBuilder<TEntity> WithAttribute(AttributeSetting setting)
    {
        Services.AddSingleton<ModelSetting>(setting);
        return this;
    }
}
