using Stickle;

namespace Demo.Models;

public class Company : IStickleEntity
{
    public int Id { get; set; }
    public required string Name { get; set; }
    public required string Industry { get; set; }
    public int Employees { get; set; }
    public List<User> Users { get; } = [];
}
