<?xml version="1.0" encoding="UTF-8"?>
<!-- Written out, so that the class needs no OSGi jar. -->
<scr:component xmlns:scr="http://www.osgi.org/xmlns/scr/v1.4.0" name="dev.sidon.cluster.hazelcast" init="1">
  <service>
    <provide interface="dev.sidon.server.Cluster$Provider"/>
  </service>
  <reference name="hazelcast" interface="com.hazelcast.core.HazelcastInstance" parameter="0"
             cardinality="0..1" policy-option="greedy"/>
  <implementation class="dev.sidon.cluster.hazelcast.HazelcastProvider"/>
</scr:component>
