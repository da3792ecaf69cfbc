package io.portcullis.policy;

import static io.portcullis.policy.Text.quote;
import static java.util.stream.Collectors.joining;

import inet.ipaddr.AddressStringException;
import inet.ipaddr.AddressStringParameters.RangeParameters;
import inet.ipaddr.IPAddress;
import inet.ipaddr.IPAddressString;
import inet.ipaddr.IPAddressStringParameters;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** IPv4 and IPv6 addresses and CIDR blocks. Nothing here looks a name up. */
public record AddressRanges(List<IPAddress> blocks) {

  /** Leaves out the forms that tools read in different ways, such as 010.1 and 0x7f000001. */
  private static final IPAddressStringParameters STRICT =
      new IPAddressStringParameters.Builder()
          .allowEmpty(false)
          .allowAll(false)
          .allowSingleSegment(false)
          .allowPrefixOnly(false)
          .allowMask(false)
          .allow_inet_aton(false)
          .setRangeOptions(RangeParameters.NO_RANGE)
          .getIPv4AddressParametersBuilder()
          .allowLeadingZeros(false)
          .getParentBuilder()
          .toParams();

  public AddressRanges {
    blocks = List.copyOf(blocks);
  }

  /** Reads one address or block. */
  public static IPAddress block(String text) {
    IPAddress address = parse(text);
    if (address == null) {
      throw new InvalidValueException(
          quote(text) + " is not an IP address or a block such as \"192.0.2.0/24\"");
    }
    return unmapped(address.isPrefixed() ? address.toPrefixBlock() : address);
  }

  public static boolean isAddress(String text) {
    IPAddress address = parse(text);
    return address != null && !address.isPrefixed();
  }

  /** The one spelling of an address, as RFC 5952 has it for IPv6. Other text stays as it is. */
  public static String canonical(String text) {
    IPAddress address = parse(text);
    return address == null ? text : unmapped(address).toCanonicalString();
  }

  /** Whether an address is in a block; unknown if it is missing or is not an address. */
  public Truth contains(@Nullable String text) {
    IPAddress parsed = text == null ? null : parse(text);
    if (parsed == null || parsed.isPrefixed()) {
      return Truth.UNKNOWN;
    }
    IPAddress address = unmapped(parsed);
    return Truth.of(blocks.stream().anyMatch(block -> block.contains(address)));
  }

  private static @Nullable IPAddress parse(String text) {
    try {
      return new IPAddressString(text, STRICT).toAddress();
    } catch (AddressStringException e) {
      return null;
    }
  }

  private static IPAddress unmapped(IPAddress address) {
    return address.isIPv6() && address.toIPv6().isIPv4Mapped() ? address.toIPv4() : address;
  }

  @Override
  public String toString() {
    return blocks.stream().map(IPAddress::toCanonicalString).collect(joining(", "));
  }
}
