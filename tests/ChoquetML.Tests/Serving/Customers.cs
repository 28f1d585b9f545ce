using Microsoft.EntityFrameworkCore;

namespace ChoquetML.Tests.Serving;

internal enum Plan
{
    Monthly,
    Yearly,
    Lifetime,
}

/// <summary>An entity with a property of each ordinary type. Calls and a monthly plan make a customer leave.</summary>
internal sealed class Customer
{
    public Guid Id { get; set; }

    public Plan Plan { get; set; }

    public decimal MonthlyBill { get; set; }

    public int? SupportCalls { get; set; }

    public bool? Newsletter { get; set; }

    public DateOnly SignedUp { get; set; }

    public DateTime? LastOrder { get; set; }

    public TimeOnly UsualHour { get; set; }

    public DateTimeOffset LastSeen { get; set; }

    public bool? Churned { get; set; }

    public List<Order> Orders { get; } = [];

    public static Customer[] Draw(int count, int seed)
    {
        var random = new Random(seed);
        Customer Next(int row)
        {
            var (plan, calls) = ((Plan)random.Next(3), random.Next(10));
            var day = new DateTime(2023, 1, 1).AddDays(random.Next(700));
            return new()
            {
                Id = new(random.GetItems<byte>([.. Enumerable.Range(0, 256).Select(value => (byte)value)], 16)),
                Plan = plan,
                MonthlyBill = random.Next(1000, 9000) / 100m,
                SupportCalls = row % 10 == 0 ? null : calls,
                Newsletter = row % 7 == 0 ? null : random.Next(2) == 0,
                SignedUp = DateOnly.FromDateTime(day),
                LastOrder = row % 5 == 0 ? null : day.AddHours(random.Next(2000)),
                UsualHour = new(random.Next(24), random.Next(60)),
                LastSeen = new(day.AddMinutes(random.Next(100_000)), TimeSpan.FromHours(1)),
                Churned = row % 50 == 1 ? null : calls + (plan == Plan.Monthly ? 3 : 0) + (3 * random.NextDouble()) > 9.5,
            };
        }

        return [.. Enumerable.Range(0, count).Select(Next)];
    }
}

internal sealed class Order
{
    public int Id { get; set; }

    public Customer? Customer { get; set; }
}

internal sealed class Shop(string path) : DbContext
{
    public DbSet<Customer> Customers => Set<Customer>();

    public DbSet<Order> Orders => Set<Order>();

    protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) =>
        optionsBuilder.UseSqlite($"Data Source={path};Pooling=False");
}
