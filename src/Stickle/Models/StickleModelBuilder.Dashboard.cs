using System.Linq.Expressions;
using Microsoft.Extensions.DependencyInjection;
using Stickle.Dashboard.Subjects;
using Stickle.Models;

namespace Stickle;

public sealed partial class StickleModelBuilder<TEntity>
{
    /// <summary>
    /// Says what the dashboard and the API call each entity. Without it, they use an attribute such as <c>name</c> or
    /// <c>email</c>, or else the key.
    /// </summary>
    /// <param name="name">Anything that EF can select, such as <c>user => user.FirstName + " " + user.LastName</c>.</param>
    public StickleModelBuilder<TEntity> DisplayName(Expression<Func<TEntity, string?>> name)
    {
        ArgumentNullException.ThrowIfNull(name);
        Services.AddSingleton<ModelSetting>(new DisplayNameSetting(typeof(TEntity), name));
        return this;
    }
}
