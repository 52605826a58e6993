namespace Demo.Models;

/// <summary>A business that one of the companies sells to. Refine filters it, though Stickle does not track it.</summary>
public class Client
{
    public int Id { get; set; }
    public int CompanyId { get; set; }
    public Company Company { get; set; } = null!;
    public required string Name { get; set; }
    public ClientPlan Plan { get; set; }
    public int Seats { get; set; }
    public DateOnly RenewsOn { get; set; }
    public int OwnerId { get; set; }
    public User Owner { get; set; } = null!;
    public List<ClientOrder> Orders { get; } = [];
}

public class ClientOrder
{
    public int Id { get; set; }
    public DateTime CreatedAt { get; set; }
}

public enum ClientPlan
{
    Free,
    Pro,
    Enterprise,
}
