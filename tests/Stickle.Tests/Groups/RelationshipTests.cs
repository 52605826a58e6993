using Stickle.Groups;
using Stickle.Models;

namespace Stickle.Tests.Groups;

/// <summary>Which relationships make a group. The models are built by EF, and need no database.</summary>
public class RelationshipTests
{
    [Fact]
    public void A_foreign_key_to_another_model_makes_a_group_unless_it_is_to_people_or_one_to_one() => Assert.Equal(
        ["app_user in customer by AppUser.CustomerId", "order in firm by Order.FirmId"],
        Links(model =>
        {
            Refer<AppUser, Customer>(model, "CustomerId");
            Refer<AppUser, AppUser>(model, "ManagerId");
            Refer<Firm, AppUser>(model, "OwnerId");
            Refer<Order, AppUser>(model, "BuyerId");
            Refer<Order, Customer>(model, "CustomerId");
            Refer<Order, Firm>(model, "FirmId");
            model.Entity<Customer>().HasOne<Firm>().WithOne().HasForeignKey<Customer>("FirmId");
        }));

    [Fact]
    public void A_many_to_many_makes_a_group_only_where_one_side_is_people() => Assert.Equal(
        ["app_user in firm by AppUserFirm"],
        Links(model =>
        {
            model.Entity<Firm>().HasMany(firm => firm.Staff).WithMany(user => user.Firms);
            model.Entity<Firm>().HasMany<Order>().WithMany();
        }));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_entity_that_refers_to_both_is_a_membership_only_if_the_pair_is_its_key(bool keyedByPair) => Assert.Equal(
        keyedByPair ? ["app_user in firm by Link"] : Array.Empty<string>(),
        Links(model =>
        {
            Refer<Link, AppUser>(model, nameof(Link.UserId));
            Refer<Link, Firm>(model, nameof(Link.FirmId));
            model.Entity<Link>().HasKey(keyedByPair ? [nameof(Link.UserId), nameof(Link.FirmId)] : [nameof(Link.Id)]);
        }));

    [Fact]
    public void Of_several_relationships_the_one_named_after_the_group_counts() => Assert.Equal(
        ["app_user in firm by AppUser.FirmId"],
        Links(model =>
        {
            Refer<AppUser, Firm>(model, "FirmId");
            Refer<AppUser, Firm>(model, "FormerFirmId");
        }));

    [Fact]
    public void Where_none_stands_out_nothing_is_pooled_until_one_is_stated()
    {
        static void Both(ModelBuilder model)
        {
            Refer<AppUser, Firm>(model, "FirmId");
            model.Entity<Firm>().HasMany(firm => firm.Staff).WithMany(user => user.Firms);
        }

        Assert.Equal(
            [
                "No facts are pooled where app_user and firm are related in several ways: AppUser.FirmId, AppUserFirm. "
                    + "State the membership with BelongsTo, or call WithoutGroupConvention.",
            ],
            Links(Both));
        Assert.Equal(
            ["app_user in firm by AppUserFirm"],
            Links(Both, s => s.Model<AppUser>(m => m.BelongsTo<Firm>(u => u.Firms))));
        Assert.Equal(["app_user in firm by AppUserFirm"], Links(Both, s => s.Model<Firm>(m => m.HasMembers(f => f.Staff))));
        Assert.Equal(
            ["app_user in firm by AppUser.FirmId"],
            Links(Both, s => s.Model<AppUser>(m => m.BelongsTo<Firm>(u => u.FirmId))));
        Assert.Empty(Links(Both, s => s.Model<Firm>(m => m.WithoutGroupConvention())));
    }

    [Fact]
    public void People_can_be_stated_as_a_group() => Assert.Equal(
        ["order in app_user by Order.Buyer"],
        Links(
            model => model.Entity<Order>().HasOne(order => order.Buyer).WithMany(user => user.Orders),
            stickle => stickle.Model<AppUser>(user => user.HasMembers(u => u.Orders))));

    [Fact]
    public void A_stated_circle_is_an_error_that_names_it() => Assert.Equal(
        "A model cannot be a member of itself: firm → app_user (AppUserFirm) → firm (AppUserFirm). Remove one of these.",
        Assert.Throws<InvalidOperationException>(() => Links(
            model => model.Entity<Firm>().HasMany(firm => firm.Staff).WithMany(user => user.Firms),
            stickle => stickle
                .Model<Firm>(firm => firm.HasMembers(f => f.Staff))
                .Model<AppUser>(user => user.HasMembers(u => u.Firms)))).Message);

    [Fact]
    public async Task A_property_that_leads_to_no_group_stops_the_start()
    {
        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => TestApp.StartAsync(
            Db.Sqlite,
            setup: new() { Stickle = stickle => stickle.Model<User>(user => user.BelongsTo<Company>(u => u.Plan)) }));

        Assert.Equal(
            "User.Plan is not a navigation or a foreign key that refers to Company. "
                + "Name one that is, or configure the relationship in OnModelCreating.",
            error.Message);
    }

    private static void Refer<TFrom, TTo>(ModelBuilder model, string key)
        where TFrom : class
        where TTo : class => model.Entity<TFrom>().HasOne<TTo>().WithMany().HasForeignKey(key);

    /// <summary>The links and then the doubts, in words.</summary>
    private static List<string> Links(Action<ModelBuilder> relate, Action<StickleBuilder>? state = null)
    {
        var services = new ServiceCollection();
        state?.Invoke(new(services, new()));
        using var context = new Shapes(relate);
        var groups = new GroupCatalog(
            new(context.Model),
            [.. services.Select(service => service.ImplementationInstance).OfType<ModelSetting>()]);
        return
        [
            .. groups.Links.Select(link => $"{link.Member.Name} in {link.Group.Name} by {link.Name}").Order(),
            .. groups.Doubts,
        ];
    }

    private sealed class Shapes(Action<ModelBuilder> relate) : DbContext
    {
        protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) =>
            optionsBuilder.UseSqlite().EnableServiceProviderCaching(false);

        protected override void OnModelCreating(ModelBuilder modelBuilder)
        {
            modelBuilder.Entity<AppUser>().Ignore(user => user.Firms).Ignore(user => user.Orders);
            modelBuilder.Entity<Firm>().Ignore(firm => firm.Staff);
            modelBuilder.Entity<Order>().Ignore(order => order.Buyer);
            relate(modelBuilder);
        }
    }

    private sealed record AppUser(int Id, int? FirmId) : IStickleEntity
    {
        public List<Firm> Firms { get; } = [];

        public List<Order> Orders { get; } = [];
    }

    private sealed record Firm(int Id) : IStickleEntity
    {
        public List<AppUser> Staff { get; } = [];
    }

    private sealed record Order(int Id) : IStickleEntity
    {
        public AppUser? Buyer { get; set; }
    }

    private sealed record Customer(int Id) : IStickleEntity;

    private sealed record Link(int Id, int UserId, int FirmId);
}
