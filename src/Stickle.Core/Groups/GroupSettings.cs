using Stickle.Models;

namespace Stickle.Groups;

/// <summary>The convention gives this model neither groups nor members.</summary>
internal sealed record NoGroupConvention(Type EntityType) : ModelSetting(EntityType);

/// <summary>A navigation or foreign key of the entity leads to its group, or to its members.</summary>
internal sealed record StatedNavigation(Type EntityType, string Property, Type Target, bool TargetIsGroup)
    : ModelSetting(EntityType);

/// <summary>A join entity has a navigation or foreign key to the entity, and one to its group.</summary>
internal sealed record StatedJoin(Type EntityType, Type Group, Type Join, string ToMember, string ToGroup)
    : ModelSetting(EntityType);
