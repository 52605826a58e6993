using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Stickle.Models;
using Stickle.Storage;

namespace Stickle.Cli.Alone;

internal sealed class User : IStickleEntity
{
    public required string Id { get; init; }

    public List<Company> Companies { get; } = [];
}

internal sealed class Company : IStickleEntity
{
    public required string Id { get; init; }

    public List<User> Users { get; } = [];
}

internal sealed class Membership
{
    public required string UserId { get; init; }

    public required string CompanyId { get; init; }
}

/// <summary>
/// Stands in for an app's context. Its entities are Stickle's own record of the subjects that it has facts about, so their
/// rows appear as facts arrive.
/// </summary>
internal sealed class AloneDb(DbContextOptions<AloneDb> options, Tables tables) : DbContext(options)
{
    public DbSet<User> Users => Set<User>();

    public DbSet<Company> Companies => Set<Company>();

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        MapToSubjects(modelBuilder.Entity<User>(), "user");
        MapToSubjects(modelBuilder.Entity<Company>(), "company");
        var membership = modelBuilder.Entity<User>().HasMany(user => user.Companies).WithMany(company => company.Users);
        membership.UsingEntity<Membership>(pairs =>
        {
            var name = tables.Memberships.ToString().Split('.');
            pairs.ToTable(name[^1], name.Length > 1 ? name[0] : null);
            pairs.Property(pair => pair.UserId).HasColumnName("user_key");
            pairs.Property(pair => pair.CompanyId).HasColumnName("company_key");
        });
    }

    // A query and not a table: the two models share the table, and a user and a company may have the same key.
    private void MapToSubjects<TEntity>(EntityTypeBuilder<TEntity> entity, string name)
        where TEntity : class
    {
        var model = new StoredModel(name, KeyType.Text);
        entity.ToSqlQuery(
            FormattableString.Invariant($"SELECT subject FROM {tables.For(model).Subjects} WHERE model = {model.Id}"));
        entity.Property<string>("Id").HasColumnName("subject");
    }
}
