<?xml version="1.0" encoding="UTF-8"?>
<!-- Written out, so that the class needs no OSGi jar. Each bundle gets a client, which closes when it lets go. -->
<scr:component xmlns:scr="http://www.osgi.org/xmlns/scr/v1.3.0" name="dev.sidon.client"
               configuration-policy="ignore" deactivate="close">
  <service scope="bundle">
    <provide interface="jakarta.websocket.WebSocketContainer"/>
  </service>
  <implementation class="dev.sidon.client.SidonClient"/>
</scr:component>
