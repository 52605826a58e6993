using System.Linq.Expressions;
using Stickle.Models;

namespace Stickle.Dashboard.Subjects;

/// <summary>What the app calls each entity of a class.</summary>
internal sealed record DisplayNameSetting(Type EntityType, LambdaExpression Name) : ModelSetting(EntityType);
