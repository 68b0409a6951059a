/* The addresses of IP sockets. */
pragma "C bindings"
module IpAddresses {
  private use CTypes, OS;

  enum IPFamily { IPv4 = 2, IPv6 = 10, IPUnspec = 0 }

  /* Hosts, as their bytes in network order. */
  record ipv4Addr { var _bytes: 4*uint(8); }
  record ipv6Addr { var _bytes: 16*uint(8); }

  const IPv4Localhost = new ipv4Addr((127, 0, 0, 1)), IPv4Broadcast = new ipv4Addr((255, 255, 255, 255));
  const IPv6Localhost = new ipv6Addr((0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1));
  const IPv4Any: ipv4Addr, IPv6Any: ipv6Addr;

  /* The same types and hosts, under C's names. */
  type sys_in_addr_t = ipv4Addr, sys_in6_addr_t = ipv6Addr;
  const INADDR_ANY = IPv4Any, INADDR_BROADCAST = IPv4Broadcast, INADDR_LOOPBACK = IPv4Localhost;
  const in6addr_any = IPv6Any, in6addr_loopback = IPv6Localhost;

  /* A host and a port. By default, 127.0.0.1 and 8000. Its fields are those of tsc_ip_address in calls.h. */
  record ipAddr: writeSerializable {
    var _family = IPFamily.IPv4: int(32);
    var _scope: uint(32);
    var _port: uint(16) = 8000;
    var _host: 16*uint(8) = (127, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);

    proc init() {}

    /* Halts if `address` was never set. */
    proc init(const ref address: sys_sockaddr_t) {
      init this;
      const own = address;
      var made: ipAddr;
      if tsc_from_system(own, made) != 0 then halt("this sys_sockaddr_t holds no IP address");
      this = made;
    }

    proc init(_family: IPFamily, _port: uint(16), _host: 16*uint(8)) {
      this._family = _family: int(32);
      this._port = _port;
      this._host = _host;
    }

    /* `host` is in numeric form: "127.0.0.1" or "::1". */
    proc type create(host = "127.0.0.1", port: uint(16) = 8000, family = IPFamily.IPv4): ipAddr throws {
      var made = new ipAddr(family, port, IPv6Any._bytes);
      if family == IPFamily.IPUnspec then throw new IllegalArgumentError("family", "must be IPv4 or IPv6");
      if host.find("\x00") != -1 || !tsc_socket_parse(host.localize().c_str(), made) then
        throw new IllegalArgumentError("host", "'" + host + "' is not an " + family: string + " address");
      return made;
    }

    proc type ipv4(host: ipv4Addr, port: uint(16) = 8000): ipAddr {
      var made = new ipAddr(IPFamily.IPv4, port, IPv6Any._bytes);
      for i in 0..<4 do made._host[i] = host._bytes[i];
      return made;
    }

    proc type ipv6(host: ipv6Addr, port: uint(16) = 8000): ipAddr {
      return new ipAddr(IPFamily.IPv6, port, host._bytes);
    }

    proc family: IPFamily do return if _family == IPFamily.IPv6: int then IPFamily.IPv6 else IPFamily.IPv4;
    proc port: uint(16) do return _port;

    /* In numeric form. */
    proc host: string {
      const own = this;
      var text: c_array(c_char, 64);
      const start = c_ptrTo(text[0]);
      return if tsc_socket_print(own, start, text.size) then string._copying(start._raw, strLen(start)) else "";
    }

    proc serialize(writer, ref serializer) throws {
      writer.write("(family:", family, ",host:", host, ",port:", port, ")");
    }
  }

  /* A host and a port, laid out as C's `struct sockaddr_storage`. It holds no address until it is set. */
  record sys_sockaddr_t {
    var _storage: 16*uint(64);

    /* `host` is in numeric form, and `family` is `AF_INET` or `AF_INET6`. */
    proc ref set(host: c_ptrConst(c_char), port: c_uint, family: c_int) throws {
      if host == nil then throw new IllegalArgumentError("host", "must not be nil");
      if family != IPFamily.IPv4: c_int && family != IPFamily.IPv6: c_int then
        throw new IllegalArgumentError("family", "must be AF_INET or AF_INET6");
      if port > max(uint(16)) then throw new IllegalArgumentError("port", "must be at most 65535");
      _hold(ipAddr.create(string.createCopyingBuffer(host), port: uint(16), family: IPFamily));
    }

    proc ref set(host: sys_in_addr_t, port: c_uint) do _hold(ipAddr.ipv4(host, narrowed(port)));
    proc ref set(host: sys_in6_addr_t, port: c_uint) do _hold(ipAddr.ipv6(host, narrowed(port)));

    /* `AF_INET` or `AF_INET6`, or 0 until it is set. */
    proc family: c_int {
      const own = this;
      var made: ipAddr;
      tsc_from_system(own, made);
      return made._family;
    }

    /* These two throw until it is set. */
    proc numericHost(): string throws do return _held().host;
    proc port(): c_uint throws do return _held().port;

    proc ref _hold(in address: ipAddr) {
      var made: sys_sockaddr_t;
      tsc_to_system(address, made);
      this = made;
    }

    proc _held(): ipAddr throws {
      if family == 0 then throw new Error("this sys_sockaddr_t holds no IP address");
      return new ipAddr(this);
    }
  }

  private proc narrowed(port: c_uint): uint(16) {
    if port > max(uint(16)) then halt("a port must be at most 65535, not ", port);
    return port: uint(16);
  }

  /* The addresses of a host's name, best first. */
  iter chpl_addressesOf(host: string, service: string, family: IPFamily): ipAddr throws {
    var found: 16*ipAddr, reason: c_ptrConst(c_char);
    const count = tsc_socket_look_up(host.localize().c_str(), service.localize().c_str(), family: c_int, found[0],
                                     found.size, reason);
    if count == 0 then
      throw createSystemError(113, "cannot look up " + host + ":" + service + ": " +
                                   string._copying(reason._raw, strLen(reason)));
    for i in 0..<count do yield found[i];
  }

  private extern proc tsc_to_system(const ref address: ipAddr, ref made: sys_sockaddr_t): c_uint;
  private extern proc tsc_from_system(const ref address: sys_sockaddr_t, ref made: ipAddr): int;
  private extern proc tsc_socket_parse(text: c_ptrConst(c_char), ref address: ipAddr): bool;
  private extern proc tsc_socket_print(const ref address: ipAddr, text: c_ptr(c_char), size: c_int): bool;
  private extern proc tsc_socket_look_up(host: c_ptrConst(c_char), service: c_ptrConst(c_char), family: c_int,
                                         ref found: ipAddr, room: c_int, ref reason: c_ptrConst(c_char)): c_int;
}
