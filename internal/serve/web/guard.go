package web

import (
	"crypto/sha256"
	"crypto/subtle"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
)

const securityPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"

// guard refuses requests from other sites, and requests without the token.
func (s *server) guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", securityPolicy)
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "no-referrer")
		header.Set("Cache-Control", "no-store")
		switch {
		case s.Loopback && !s.allowsHost(r.Host):
			// This stops DNS rebinding, in which a site points its own name at 127.0.0.1 to share our origin.
			fail(w, &requestError{http.StatusForbidden, fmt.Sprintf(
				"the Host header must be localhost or a loopback address; behind a proxy, start server with --allow-host %s", r.Host)})
		case (strings.HasPrefix(r.URL.Path, "/api/") || r.URL.Path == assistantsPath) && s.isCrossOrigin(r):
			fail(w, &requestError{http.StatusForbidden, "requests from another origin are refused"})
		case s.Token != "" && r.URL.Path != "/healthz" && !s.carriesToken(r):
			header.Set("WWW-Authenticate", `Basic realm="Concord: give the token as the password", charset="UTF-8"`)
			fail(w, &requestError{http.StatusUnauthorized, "the token is missing or wrong; send it as Authorization: Bearer TOKEN"})
		default:
			next.ServeHTTP(w, r)
		}
	})
}

// carriesToken reports whether a request has the token. It accepts basic authentication too, so that
// a browser can prompt for the token.
func (s *server) carriesToken(r *http.Request) bool {
	_, given, ok := r.BasicAuth()
	if scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " "); !ok && strings.EqualFold(scheme, "Bearer") {
		given = token
	}
	got, want := sha256.Sum256([]byte(given)), sha256.Sum256([]byte(s.Token))
	return subtle.ConstantTimeCompare(got[:], want[:]) == 1
}

func (s *server) allowsHost(host string) bool {
	name := hostName(host)
	address, err := netip.ParseAddr(name)
	return strings.EqualFold(name, "localhost") || err == nil && address.IsLoopback() ||
		slices.ContainsFunc(s.Hosts, func(allowed string) bool { return strings.EqualFold(hostName(allowed), name) })
}

// hostName drops any port, and the brackets around an address.
func hostName(host string) string {
	if name, _, err := net.SplitHostPort(host); err == nil {
		return name
	}
	return strings.Trim(host, "[]")
}

// isCrossOrigin reports whether another site made a request. It covers GET too, since the time that
// a search takes reveals what the index holds.
func (s *server) isCrossOrigin(r *http.Request) bool {
	if site := r.Header.Get("Sec-Fetch-Site"); site != "" {
		return site != "same-origin" && site != "none"
	} else if r.Header.Get("Origin") == "" {
		return false
	}
	origin, err := url.Parse(r.Header.Get("Origin"))
	// A proxy may have put another Host in place of its own.
	return err != nil || origin.Host != r.Host &&
		!slices.ContainsFunc(s.Hosts, func(allowed string) bool { return strings.EqualFold(allowed, origin.Host) })
}
