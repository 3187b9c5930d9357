//! The setters that every builder has, whatever its API.

/// For a struct with a `Setup` in its field `setup`.
///
/// It expands where no model is in scope, so the prelude's names are safe. A generated crate has a
/// feature `native-tls` too, which turns on this crate's.
#[doc(hidden)]
#[macro_export]
macro_rules! __builder_methods {
    () => {
        /// The prefix of every route, in place of the spec's. It implies the kind that has it as its own.
        pub fn base_path(mut self, path: impl AsRef<str>) -> Self {
            self.setup.settings.set_base_path(path.as_ref());
            self
        }

        /// The `User-Agent` header.
        pub fn user_agent(mut self, user_agent: impl Into<String>) -> Self {
            self.setup.settings.user_agent = user_agent.into().trim().to_owned();
            self
        }

        /// How long connecting may take, the TLS handshake included: 10 seconds unless set.
        pub fn connect_timeout(mut self, timeout: ::core::time::Duration) -> Self {
            self.setup.settings.connect_timeout = timeout;
            self
        }

        /// How long one attempt may take to get its whole reply: 2 minutes unless set.
        ///
        /// For a download, the limit applies to each chunk and not to the whole. A call's own `timeout`
        /// overrides this one.
        pub fn timeout(mut self, timeout: ::core::time::Duration) -> Self {
            self.setup.settings.timeout = timeout;
            self
        }

        /// How often a call may be tried, the first time included: 4 unless set. 1 turns retries off.
        pub fn max_attempts(mut self, attempts: u32) -> Self {
            self.setup.settings.retries.max_attempts = attempts;
            self
        }

        /// The first and the longest pause between attempts: 250 ms and 1 minute unless set.
        ///
        /// The pause doubles after each attempt, and random jitter shortens it by up to half. A call fails
        /// at once if `Retry-After` asks for more than `longest`.
        pub fn retry_delay(
            mut self,
            first: ::core::time::Duration,
            longest: ::core::time::Duration,
        ) -> Self {
            self.setup.settings.retries.first_delay = first;
            self.setup.settings.retries.longest_delay = longest;
            self
        }

        /// The largest reply to hold in memory, in bytes: 256 MiB unless set. Downloads have no limit.
        pub fn max_reply_size(mut self, bytes: usize) -> Self {
            self.setup.settings.max_reply_size = bytes;
            self
        }

        /// Whether a value of the wrong type in a reply fails the call. Off by default.
        ///
        /// When this is off, such a value leaves its field empty and logs a warning. It is kept in
        /// `Model::mismatches`.
        pub fn strict_replies(mut self, is_strict: bool) -> Self {
            self.setup.settings.strict_replies = is_strict;
            self
        }

        /// Trusts the certificates in this PEM or DER file, in place of the system's.
        ///
        /// It may hold the server's own self-signed certificate. Call it again to add a file.
        pub fn ca_file(mut self, path: impl Into<::std::path::PathBuf>) -> Self {
            self.setup.settings.trust.ca_files.push(path.into());
            self
        }

        /// Trusts exactly the certificate with this SHA-256 fingerprint, whatever its name and dates.
        ///
        /// The fingerprint is 64 hexadecimal digits, with or without colons. Call it again to allow a
        /// second certificate.
        pub fn pin_sha256(mut self, fingerprint: impl Into<String>) -> Self {
            self.setup.settings.trust.pins.push(fingerprint.into());
            self
        }

        /// Accepts any certificate. Anyone who can intercept the connection can then read the passwords.
        ///
        /// [`pin_sha256`](Self::pin_sha256) works with the same certificates and is safe.
        pub fn danger_accept_invalid_certs(mut self, accept: bool) -> Self {
            self.setup.settings.trust.accept_any = accept;
            self
        }

        /// Allows `http://` to hosts other than loopback. Anyone on the network path can then read the
        /// passwords.
        pub fn danger_allow_plain_http(mut self, allow: bool) -> Self {
            self.setup.settings.allow_plain_http = allow;
            self
        }

        $crate::__private::if_native_tls! {
            /// Uses the system's TLS library, down to TLS 1.0, even though rustls is compiled in too.
            pub fn native_tls(mut self) -> Self {
                self.setup.settings.trust.prefer_native = true;
                self
            }
        }

        /// Adds a header to every request, unless a call sets its own of that name.
        ///
        /// It is never sent to another host. Its value is hidden in errors if its name suggests a
        /// secret, as `Authorization` and `X-Api-Key` do.
        pub fn header(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
            let value = $crate::Secret::new(value);
            self.setup
                .settings
                .headers
                .push((name.into(), value, false));
            self
        }

        /// Like [`header`](Self::header), for a value that errors must not show, whatever its name.
        pub fn secret_header(
            mut self,
            name: impl Into<String>,
            value: impl Into<$crate::Secret>,
        ) -> Self {
            self.setup
                .settings
                .headers
                .push((name.into(), value.into(), true));
            self
        }

        /// Runs a function before each attempt, to sign the request or to add a fresh token.
        ///
        /// Pass a closure such as `|mut attempt| async move { …; Ok(attempt) }`. It runs again for
        /// each retry and each redirect within the client's host, and never for another host. If it
        /// fails, the call fails with `ErrorKind::Authentication`, and that attempt is not sent. It has
        /// as long as the call's timeout. A second hook takes the place of the first, so add
        /// others with `on_request`.
        pub fn before_attempt<F>(
            mut self,
            hook: impl Fn($crate::Attempt) -> F + Send + Sync + 'static,
        ) -> Self
        where
            F: Future<Output = Result<$crate::Attempt, Box<dyn ::std::error::Error + Send + Sync>>>,
            F: Send + 'static,
        {
            self.setup.settings.hook = Some($crate::__private::Hook::new("before_attempt", hook));
            self
        }
    };
}

/// The setters that a builder has unless its spec gives their names to credentials.
#[doc(hidden)]
#[macro_export]
macro_rules! __builder_options {
    (@on_request) => {
        /// Adds a hook that sees each attempt before it is sent, and may change its headers and query.
        ///
        /// Such hooks run in the order that you add them, ahead of the one of
        /// [`before_attempt`](Self::before_attempt), and under the same rules.
        pub fn on_request<F>(
            mut self,
            hook: impl Fn($crate::Attempt) -> F + Send + Sync + 'static,
        ) -> Self
        where
            F: Future<Output = Result<$crate::Attempt, $crate::hooks::BoxError>> + Send + 'static,
        {
            let hook = $crate::__private::Hook::new("on_request", hook);
            self.setup.settings.request_hooks.push(hook);
            self
        }
    };
    (@on_reply) => {
        /// Adds a hook that sees how each attempt ended: with a reply, or with none.
        ///
        /// Such hooks run in the order that you add them, also for retries, redirects and logins.
        pub fn on_reply(
            mut self,
            hook: impl Fn(&$crate::hooks::Exchange<'_>) + Send + Sync + 'static,
        ) -> Self {
            let hook = $crate::__private::ReplyHook::new(hook);
            self.setup.settings.reply_hooks.push(hook);
            self
        }
    };
    (@http_client) => {
        /// Sends every request through your own client of reqwest 0.13.
        ///
        /// TLS, proxies, connections and decompression are then yours. Build it with
        /// `.redirect(Policy::none())` and `.retry(never())`, or it may send a write twice, and a key to
        /// another host.
        pub fn http_client(mut self, client: $crate::__private::reqwest::Client) -> Self {
            let own = $crate::__private::OwnTransport::of_client(client);
            self.setup.settings.own_transport = Some(own);
            self
        }
    };
    (@http_service) => {
        /// Sends every request through a tower service, such as a stack of middleware or a test's mock.
        ///
        /// TLS, proxies, connections and decompression are then yours. The service must not follow
        /// redirects or retry. If it fails, the request may have arrived, so the outcome of a write is unknown.
        pub fn http_service<S, B>(mut self, service: S) -> Self
        where
            S: $crate::__private::Service<
                    $crate::hooks::Request<$crate::hooks::Body>,
                    Response = $crate::hooks::Response<B>,
                    Error: Into<$crate::hooks::BoxError>,
                    Future: Send,
                >,
            S: Clone + Send + Sync + 'static,
            B: $crate::__private::HttpBody<
                    Data = $crate::__private::Bytes,
                    Error: Into<$crate::hooks::BoxError>,
                >,
            B: Send + 'static,
        {
            let own = $crate::__private::OwnTransport::of_service(service);
            self.setup.settings.own_transport = Some(own);
            self
        }
    };
    (@client_certificate) => {
        /// Presents this certificate in the TLS handshake. Both files are PEM, and they may be the same one.
        pub fn client_certificate(
            mut self,
            certificate_file: impl Into<::std::path::PathBuf>,
            key_file: impl Into<::std::path::PathBuf>,
        ) -> Self {
            self.setup.settings.trust.identity = Some((certificate_file.into(), key_file.into()));
            self
        }
    };
    (@reuse_connections) => {
        /// Whether a call that is not idempotent may take an idle connection. Off by default.
        ///
        /// This saves a handshake for each write, and retries nothing more. If the server closes the
        /// connection just as it is taken, the call fails and its outcome is unknown.
        pub fn reuse_connections(mut self, reuse: bool) -> Self {
            self.setup.settings.reuse_connections = reuse;
            self
        }
    };
    (@http2) => {
        $crate::__private::if_http2! {
            /// Whether to offer HTTP/2 in the TLS handshake. Off by default. It needs rustls.
            pub fn http2(mut self, offer: bool) -> Self {
                self.setup.settings.http2 = offer;
                self
            }
        }
    };
    (@compression) => {
        $crate::__private::if_compression! {
            /// Whether to ask for replies in gzip or deflate. Off by default.
            ///
            /// [`max_reply_size`](Self::max_reply_size) counts the bytes after decompression.
            pub fn compression(mut self, accept: bool) -> Self {
                self.setup.settings.compression = accept;
                self
            }
        }
    };
    (@token_source) => {
        /// Gets bearer tokens from your function, such as `|| async { Ok(Token::new(text)) }`.
        ///
        /// The function runs on first use, before the token expires, and once after a 401. Tasks share
        /// its token. It has as long as the client's timeout.
        pub fn token_source<F>(mut self, source: impl Fn() -> F + Send + Sync + 'static) -> Self
        where
            F: Future<Output = Result<$crate::logins::Token, $crate::hooks::BoxError>>,
            F: Send + 'static,
        {
            self.setup.token_source(source);
            self
        }
    };
    ($($name:ident),*) => {
        $($crate::__builder_options!(@$name);)*
    };
}
