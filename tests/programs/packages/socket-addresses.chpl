// Addresses in C's layout. No socket is opened.
use Socket;

var address: sys_sockaddr_t;
try {
  writeln(address.numericHost());
} catch {
  writeln("unset, of family ", address.family);
}

proc show() throws {
  writeln(address.numericHost(), " ", address.port(), " ", address.family == AF_INET6, " ", new ipAddr(address));
}
address.set("0:0::1".c_str(), 65535, AF_INET6);
show();
address.set(INADDR_ANY, 1);
show();
address.set(in6addr_any, 2);
show();
address.set("127.0.0.9".c_str(), 258, AF_INET);
writeln(new ipAddr(address) == ipAddr.create("127.0.0.9", 258));

// C's port follows the family, with its high byte first.
const raw = c_ptrTo(address): c_ptr(void): c_ptr(uint(8));
writeln(c_sizeof(sys_sockaddr_t), " ", raw[2], " ", raw[3]);

for (host, port, family) in [("::1", 80, AF_INET), ("127.0.0.1", 65536, AF_INET), ("127.0.0.1", 80, 1: c_int)] {
  try {
    address.set(host.c_str(), port: c_uint, family);
  } catch e: IllegalArgumentError {
    writeln("refused, and still ", address.port());
  }
}
