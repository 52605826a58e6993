using Stickle;

namespace Demo.Models;

public class Company : IStickleEntity
{
    public int Id { get; set; }
    public required string Name { get; set; }
    public List<User> Users { get; } = [];

    [StickleTracked]
    public required string Industry { get; set; }

    [StickleTracked]
    public int Employees { get; set; }

    [StickleTracked(Label = "Renewal discount", Description = "Offered for next year", Format = StickleFormat.Percent)]
    public decimal Discount { get; set; }
}
