import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import org.postgresql.PGConnection;

/** Listens and notifies through HikariCP with default options, and prints what it heard. */
public class Pool {
  public static void main(String[] args) throws Exception {
    try (var pool = new HikariDataSource()) {
      pool.setJdbcUrl(args[0]);
      pool.setUsername("rowcast");
      pool.setPassword(args[1]);
      try (var listener = pool.getConnection(); var sender = pool.getConnection()) {
        listener.createStatement().execute("LISTEN jobs");
        // What Hibernate and Spring ask of a connection.
        sender.getSchema();
        sender.getCatalog();
        sender.getMetaData().getSQLKeywords();
        sender.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
        sender.setAutoCommit(false);
        var notify = sender.prepareStatement("SELECT pg_notify(?, ?::text)");
        // Often enough that it prepares the statement.
        for (int count = 0; count < 7; count++) {
          notify.setString(1, "jobs");
          notify.setInt(2, 42);
          notify.execute();
        }
        sender.commit();
        System.out.println(listener.unwrap(PGConnection.class).getNotifications(0)[0].getParameter());
      }
    }
  }
}
